println([1 and 2, null and 2, false && 2]) # expect: [2, null, false]
println([1 or 2, null or 2, null || false]) # expect: [1, 2, false]
println([0 or 1, "" or 1]) # expect: [0, ""]
println([not null, not false, not 0, !"", !![]]) # expect: [true, true, false, false, true]

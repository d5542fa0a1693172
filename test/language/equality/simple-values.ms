println([1 == 1.0, "a" == 'a', null == null, 0 == -0]) # expect: [true, true, true, true]
println([1 == "1", 0 == false, null == false, "" == null, [] == {}]) # expect: [false, false, false, false, false]
println([1 != 2, "a" != "a", [1] != [1]]) # expect: [true, false, false]

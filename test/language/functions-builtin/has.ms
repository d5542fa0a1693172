println([has({ a = null }, "a"), has({}, "a"), has({}, "constructor"), has({}, "__proto__")])
# expect: [true, false, false, false]
println([0, -1, 1, -2, 0.5, "0"].map(function(index) has([null], index) end))
# expect: [true, true, false, false, false, false]

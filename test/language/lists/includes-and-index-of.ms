list = [1, [2], { a = 3 }]
println([list.includes([2]), list.includes("1"), list.indexOf({ a = 3 }), list.indexOf(9)])
# expect: [true, false, 2, -1]

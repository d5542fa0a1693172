list = [1, 2]
println([list.reverse(), list]) # expect: [[2, 1], [1, 2]]

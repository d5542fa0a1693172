list = [1]
println([list.concat([[2]], range(3, 5)), list]) # expect: [[1, [2], 3, 4], [1]]
list.concat(2) # error: TypeError: list.concat expects 'others' to be a list or a range, but got 2

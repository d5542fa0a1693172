list = [1, 2, 3, 4]
println([list.slice(1), list.slice(1, -1), list.slice(-2), list.slice(-9, 9), list.slice(3, 1)])
# expect: [[2, 3, 4], [2, 3], [3, 4], [1, 2, 3, 4], []]
list.slice(0.5) # error: TypeError: list.slice expects 'start' to be a whole number, but got 0.5

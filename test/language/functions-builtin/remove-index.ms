list = [1, 2, 3]
println([remove(list, 1), remove(list, -1), list]) # expect: [2, 3, [1]]
remove(list, 1) # error: IndexError: index 1 is out of range for a list of length 1

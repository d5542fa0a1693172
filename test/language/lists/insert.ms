println([2].insert(0, 1).insert(2, 4).insert(-1, 3)) # expect: [1, 2, 3, 4]
[1].insert(2, 0) # error: IndexError: index 2 is out of range for a list of length 1

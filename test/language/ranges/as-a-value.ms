println([range(3), range(1, 9, 2), range(3) == range(0, 3), range(3) == range(4), range(1) == [0]])
# expect: [range(0, 3), range(1, 9, 2), true, false, false]
range(3) # value: [0, 1, 2]

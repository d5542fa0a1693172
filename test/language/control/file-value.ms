# value: 3
a = 1
a += 2

a = []
b = []
[a.push(a), b.push(b)].sort() # error: ValueError: cannot order lists nested over 1000 deep

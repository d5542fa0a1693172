a = 5
-1
b = [a]
[0]
c = str
(1)
println([a, b, c]) # expect: [5, [5], <function str>]

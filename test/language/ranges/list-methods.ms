numbers = range(1, 4)
println([numbers.map(str), numbers.reverse(), numbers.sum(), numbers.max(), numbers.join("+")])
# expect: [["1", "2", "3"], [3, 2, 1], 6, 3, "1+2+3"]
numbers.push(4) # error: NameError: a range has no method 'push'

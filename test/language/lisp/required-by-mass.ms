rate = 100
prices = require("./lib/prices")
println([1, 2].map(prices["gross-price"])) # expect: [2, 4]
numbers = prices.numbers()
println(numbers) # expect: (3 1 (2 nil) a)
println([numbers.length, numbers[1], numbers[-2][0], prices.first([9])]) # expect: [4, 1, 2, 9]
println([numbers[2] == [2, null], [2, null] == numbers[2], numbers == [3]]) # expect: [true, true, false]
println([numbers[2], [2, null]].unique().length) # expect: 1
println([0].concat(numbers).slice(0, 3).sort()) # expect: [0, 1, 3]
for item in numbers
  print(type(item), " ")
end
println(require("json").stringify(numbers)) # expect: number number list symbol [3,1,[2,null],"a"]
println(try prices.fail() catch e [e.kind, e.line] end) # expect: ["ZeroDivisionError", 4]
numbers.push(1) # error: TypeError: a Lisp list never changes, so it has no 'push'; slice(0) gives a Mass list

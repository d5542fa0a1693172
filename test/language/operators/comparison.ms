println([1 < 2, 2 < 2, 2 <= 2, 3 <= 2]) # expect: [true, false, true, false]
println([3 > 2, 2 > 2, 2 >= 2, 1 >= 2]) # expect: [true, false, true, false]
println(["a" < "b", "B" < "a", "10" < "9", "a" <= "a", "ab" > "a"]) # expect: [true, true, true, true, true]
infinity = 1e308 * 10
nan = infinity - infinity
println([infinity <= infinity, nan < 1, nan >= 1, nan == nan]) # expect: [true, false, false, false]

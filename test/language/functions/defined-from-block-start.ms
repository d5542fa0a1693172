println(even(10)) # expect: true
define even(n) n == 0 or odd(n - 1) end
define odd(n) n != 0 and even(n - 1) end

define outer()
  return inner()
  define inner() "inner" end
end
println(outer()) # expect: inner

class Counter
  define add(n) self.total = (self.total or 0) + n end
end
counter = new Counter()
add = counter.add
add(1)
other = { add = add }
other.add(2)
counter["add"](3)
println([counter.total, other.total]) # expect: [6, null]
println([add == counter.add, add == new Counter().add]) # expect: [true, false]

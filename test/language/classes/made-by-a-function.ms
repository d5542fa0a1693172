define subclass(base, tag)
  class Made extends base
    define tags() super() + tag end
  end
end
class Root
  define tags() "" end
end
First = subclass(Root, "a")
Second = subclass(First, "b")
println([new First().tags(), new Second().tags()]) # expect: ["a", "ab"]

define subclass(parent)
  class Child extends parent # error: TypeError: a class can have at most 100 ancestors
  end
end
class Root
  define name() "root" end
end
Last = Root
for i = 1 to 100
  Last = subclass(Last)
end
println(new Last().name()) # expect: root
subclass(Last)

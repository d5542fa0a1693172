class A
  define one() 1 end
  define two() "old" end
end
class B extends A
end
early = new B()
class A
  define two() 2 end
  define three() 3 end
end
class B
  define four() 4 end
end
println([early.one(), early.two(), early.three(), early.four()]) # expect: [1, 2, 3, 4]

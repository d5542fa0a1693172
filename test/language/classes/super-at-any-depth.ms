class A
  define path(tail) "A" + tail end
end
class B extends A
  define path(tail) "B" + super(tail) end
end
class C extends B
end
class D extends C
  define path(tail) "D" + [tail].map(function(x) super(x) end)[0] end
end
println(new D().path("!")) # expect: DBA!
println(new C().path("?")) # expect: BA?

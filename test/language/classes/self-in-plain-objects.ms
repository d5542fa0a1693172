define name() self.title end
a = { title = "a", name = name }
b = { title = "b", name = name }
println([a.name(), b.name()]) # expect: ["a", "b"]

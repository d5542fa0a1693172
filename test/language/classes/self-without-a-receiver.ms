try self catch e println(e.kind) end # expect: NameError
define f() self end # error: NameError: 'self' is set only in a method, or in a function called as o.f()
f()

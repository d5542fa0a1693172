o = {}
try o.a.f() catch e println(e.message) end # expect: cannot call 'f' on null
try o.a.b = 1 catch e println(e.message) end # expect: cannot set 'b' on null
o.a.b # error: TypeError: cannot read 'b' on null

if false then 1 / 0 end
try 1 // 0 catch e println(e.kind) end # expect: ZeroDivisionError
try 1 % 0 catch e println(e.kind) end # expect: ZeroDivisionError
try 0 / -0 catch e println(e.kind) end # expect: ZeroDivisionError
try 0 ** -1 catch e println(e.kind) end # expect: ZeroDivisionError
1 / 0 # error: ZeroDivisionError: division by zero

try for i = 1 to "3" end catch e println(e.message) end # expect: 'for' counts with numbers, but got a string
try for i = null to 3 end catch e println(e.kind) end # expect: TypeError
for i = 1 to 3 step 0 end # error: ValueError: the step of a 'for' loop cannot be 0

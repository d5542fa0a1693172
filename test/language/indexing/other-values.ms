try 5[0] catch e println(e.message) end # expect: cannot index a number
null[0] # error: TypeError: cannot index null

try null + 1 catch e println(e.message) end # expect: cannot apply '+' to null and a number
try null + null catch e println(e.message) end # expect: cannot apply '+' to null and null
try "3" - 1 catch e println(e.message) end # expect: cannot apply '-' to a string and a number
try true * 2 catch e println(e.message) end # expect: cannot apply '*' to a boolean and a number
try 1 / null catch e println(e.message) end # expect: cannot apply '/' to a number and null
try 1 // "1" catch e println(e.message) end # expect: cannot apply '//' to a number and a string
try {} % 2 catch e println(e.message) end # expect: cannot apply '%' to an object and a number
try 2 ** [1] catch e println(e.message) end # expect: cannot apply '**' to a number and a list
try -"1" catch e println(e.message) end # expect: cannot apply '-' to a string
[1] + [2] # error: TypeError: cannot apply '+' to a list and a list; join lists with a.concat(b)

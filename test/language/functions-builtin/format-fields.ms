println(format("{} and {}", 1, "b")) # expect: 1 and b
println(format("{1}{0}{1}", "a", "b")) # expect: bab
println(format("{name} is {age:>3}", { name = "Ada", age = 36 })) # expect: Ada is  36
println(format("{{}} {{{}}}", null)) # expect: {} {null}
println(format("{}", "{}")) # expect: {}

name = "Ada"
println("#{name} is #{30 + 6}") # expect: Ada is 36
println("#{1}#{2}") # expect: 12
println("<#{null}> #{true} #{[1, "a"]}") # expect: <null> true [1, "a"]
println("a#{"b#{"c"}"}d") # expect: abcd
println("#{ { n = 1 }.n }") # expect: 1
println("#{if name == "Ada" then "yes" else "no" end}") # expect: yes

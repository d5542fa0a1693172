regex = require("regex")
mail = regex.compile('(?<user>\w+)@(\w+)(!)?', "i")

found = mail.match("to Ann@example now")
println([found.text, found.index, found.end]) # expect: ["Ann@example", 3, 14]
println([found.groups, found.named.user]) # expect: [["Ann", "example", null], "Ann"]
println([mail.test("nobody"), mail.match("a@b c@d", 3).text, mail.flags]) # expect: [false, "c@d", "i"]
println(regex.findAll('\d*', "12😀3").map(function(m) m.text end)) # expect: ["12", "", "3", ""]
println(regex.compile('^\w+$', "m").findAll("a\nb c\nd").length) # expect: 2
println(mail.replace("a@b c@d", '$2:$<user>$3$$')) # expect: b:a$ d:c$
println(regex.replace('\d', "1 2 3", function(m) number(m.text) * 2 end, 2)) # expect: 2 4 3
println([regex.split(' *, *', "a , b,,"), regex.split("", "a😀")]) # expect: [["a", "b", "", ""], ["a", "😀"]]
println(regex.match(regex.escape("1+(2)"), "0 1+(2)").index) # expect: 2

println([regex.matchAt('(\d+)', "ab12", 2).groups, regex.matchAt('\d', "ab12", 1)]) # expect: [["12"], null]
println([regex.matchAt('\bif', "elif", 2), regex.matchAt('^b', "ab", 1)]) # expect: [null, null]
println([regex.matchAt('x|\Qa)', "😀a)", 2).end, regex.matchAt('$', "a", 1).index]) # expect: [4, 1]

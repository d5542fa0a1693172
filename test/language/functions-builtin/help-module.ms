println(help(require("json")))
# expect: json: Reads and writes JSON text.
# expect:   json.parse(text)
# expect:   json.stringify(value, indent?)
println(help("math").includes("math.pi")) # expect: true

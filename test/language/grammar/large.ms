# Fifty levels of operators, two productions each.
grammar = require("grammar")

productions = []
for level = 0 to 49
  productions.push([
    "e#{level} : e#{level} 'op#{level}' e#{level + 1}",
    function(parts) parts[0] + parts[2] end,
  ])
  productions.push(["e#{level} : e#{level + 1}"])
end
productions.push(["e50 : x", function(parts) 1 end])
productions.push(["e50 : '(' e0 ')'", function(parts) parts[1] end])

literals = range(50).map(function(index) "op#{index}" end).concat(["x", "(", ")"])
lexer = grammar.lexer({ ignore = [" "], literals = literals })
parser = grammar.parser({ lexer = lexer, productions = productions })
println(parser.conflicts) # expect: []
println(parser.parse("x op4 (x op49 x) op0 x")) # expect: 4

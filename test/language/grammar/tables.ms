grammar = require("grammar")
lexer = grammar.lexer({ literals = "abcdex=*+<".chars() })

define build(texts, precedence = [])
  productions = texts.map(function(text)
    [text, function(parts) "(" + parts.map(show).join() + ")" end]
  end)
  grammar.parser({ lexer = lexer, productions = productions, precedence = precedence })
end

define show(part)
  if type(part) == "string" then part else part.text end
end

# LALR(1) but not SLR: '=' can follow `right`, though not where a statement starts.
assignment = build(["top : left '=' right | right", "left : '*' right | x", "right : left"])
println(assignment.conflicts) # expect: []
println(assignment.parse("*x=x")) # expect: ((*((x)))=((x)))

# LR(1) but not LALR(1): merging two states mixes their lookaheads.
merged = build(["top : a one d | b two d | a two e | b one e", "one : c", "two : c"])
println(merged.conflicts.map(function(found) found.token end).sort()) # expect: ["d", "e"]
println(merged.conflicts[0].kind) # expect: reduce/reduce
println(merged.conflicts[0].rules) # expect: ["one : c", "two : c"]

ambiguous = build(["sum : sum '+' sum | x"])
println(ambiguous.conflicts[0].message) # expect: shift/reduce conflict on '+': "sum : sum '+' sum"
println(ambiguous.parse("x+x+x")) # expect: ((x)+((x)+(x)))

ranked = build(["sum : sum '+' sum | sum '<' sum | x"], [["nonassoc", "<"], ["left", "+"]])
println(ranked.conflicts) # expect: []
println(ranked.parse("x+x+x<x")) # expect: ((((x)+(x))+(x))<(x))
try
  ranked.parse("x<x<x")
catch error
  println(error.expected) # expect: ["$end", "+"]
end

# Lookaheads pass through empty productions.
optional = build(["top : one two three", "one : a |", "two : b |", "three : c |"])
println(optional.parse("")) # expect: (()()())
println(optional.parse("c")) # expect: (()()(c))

nested = grammar.parser({ lexer = lexer, productions = [["top : a top b | x"]] })
println(nested.parse("a".repeat(3000) + "x" + "b".repeat(3000)).column) # expect: 1

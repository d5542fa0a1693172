grammar = require("grammar")
assert = require("assert")
lexer = grammar.lexer({ ignore = ['\s+'], literals = ["a", "b"] })

define report(action)
  error = assert.throws(action)
  println("#{error.kind}: #{error.message}")
end

define parse(production, text = "")
  report(function() grammar.parser({ lexer = lexer, productions = [[production]] }).parse(text) end)
end

parse("top : a b", "a\r\n ?") # expect: UnexpectedCharacter: unexpected character "?" at line 2, column 2
parse("top : a b", "a a") # expect: UnexpectedToken: unexpected "a" at line 1, column 3; expected 'b'
parse("top : a b", "a") # expect: UnexpectedEnd: unexpected end of input at line 1, column 2; expected 'b'
parse("top : c") # expect: GrammarError: unknown symbol 'c' in "top : c"
parse("top a") # expect: GrammarError: the production "top a" must start with a name and ':'
parse("top : a +") # expect: GrammarError: stray '+' in "top : a +"; a literal token goes in quotes
parse("top : a top") # expect: GrammarError: 'top' never ends: each of its rules recurses
parse("top : a %prec X") # expect: GrammarError: 'X' after %prec in "top : a" has no precedence

report(function() grammar.lexer({ rules = [{ name = "A", pattern = "a*" }] }) end)
# expect: GrammarError: the rule 'A' matches empty text
report(function() grammar.lexer({ rules = [{ name = "A", pattern = '\b' }] }).tokenize("a") end)
# expect: GrammarError: the rule 'A' matches empty text

skipped = []
forgiving = grammar.parser({
  lexer = grammar.lexer({
    literals = ["a", "b"],
    onError = function(error) skipped.push(error.character) end,
  }),
  productions = [["top : a b", function(parts) parts[1].column end]],
  onError = function(error) skipped.push(error.token.text) end,
})
println(forgiving.parse("a?ab")) # expect: 4
println(skipped) # expect: ["?", "a"]

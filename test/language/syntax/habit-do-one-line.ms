for x in xs do println(x) end # error: SyntaxError: found 'do', but a block follows its first line without it, and closes with 'end'

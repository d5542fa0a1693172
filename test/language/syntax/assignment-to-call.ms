f() = 1 # error: SyntaxError: expected a variable, a property or an index before '='; to compare, write '=='

(lambda (a a) a) ; error: SyntaxError: expected a name that no other parameter has, found a

f(a = 1) # error: SyntaxError: found 'a =' in a call, but there are no named arguments; pass the value alone

a = 12px # error: SyntaxError: expected a number such as 1_000, 1.5e3 or 0xff, found '12px'

1 < a <= 3 # error: SyntaxError: found a chain of comparisons; write 'a < b and b <= c'

define f(end) # error: SyntaxError: expected a parameter name, found 'end'
end

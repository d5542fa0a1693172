define f(a = 1, b) # error: SyntaxError: expected a default for 'b', as an earlier parameter has one
end

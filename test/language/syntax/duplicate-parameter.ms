define f(a, a) # error: SyntaxError: found a second parameter named 'a'
end

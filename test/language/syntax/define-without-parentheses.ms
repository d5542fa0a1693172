define f # error: SyntaxError: expected '(' after 'f', found the end of the line
end

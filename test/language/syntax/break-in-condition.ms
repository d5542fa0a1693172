while if a then break end # error: SyntaxError: found 'break' outside the body of a loop
end

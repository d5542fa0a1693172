a = 1
end # error: SyntaxError: found 'end', but no block is open

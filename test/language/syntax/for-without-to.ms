for i = 1, 5 # error: SyntaxError: expected 'to' after the first value, found ','
end

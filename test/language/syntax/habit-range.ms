for i in 1..5 # error: SyntaxError: found '..', but a range is written 'for i = 1 to 5' or 'range(1, 6)'
  i
end

if a === 1 # error: SyntaxError: found '===', but equality is written '=='
  2
end

xs.each do |x| # error: SyntaxError: found 'do', but a block follows its first line without it, and closes with 'end'
  x
end

function double(x) # error: SyntaxError: found a name after 'function'; write 'define double(…)'
  x * 2
end

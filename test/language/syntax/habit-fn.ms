fn double(x) # error: SyntaxError: found 'fn', but a function is defined with 'define name(a, b) … end'
  x * 2
end

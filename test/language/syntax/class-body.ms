class A
  x = 1 # error: SyntaxError: expected 'define' or 'end' in the 'class' on line 1, found 'x'; a class holds only methods
end

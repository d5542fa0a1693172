define f() # error: SyntaxError: expected 'end' to close the 'define' on line 1, found the end of the file; going by the indentation, it is the 'while' on line 2 that lacks its 'end'
  while a
    1
end

define f() # error: SyntaxError: expected 'end' to close the 'define' on line 1, found the end of the file; the 'else if' on line 4 needs an 'end' of its own, so write 'elsif'
  if a
    1
  else if b
    2
  end
end

if a # error: SyntaxError: expected 'end' to close the 'if' on line 1, found the end of the file; the 'else if' on line 3 needs an 'end' of its own, so write 'elsif'
  1
else if b
  2
end

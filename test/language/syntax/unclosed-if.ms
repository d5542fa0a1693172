a = 1
if a # error: SyntaxError: expected 'end' to close the 'if' on line 2, found the end of the file
  2

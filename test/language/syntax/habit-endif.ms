if a # error: SyntaxError: expected 'end' to close the 'if' on line 1, found the end of the file; line 3 has 'endif', but every block closes with 'end'
  1
endif

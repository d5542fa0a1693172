try
  1
end # error: SyntaxError: expected 'catch' or 'finally' for the 'try' on line 1, found 'end'

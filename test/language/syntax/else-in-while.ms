while a
  1
else # error: SyntaxError: expected 'end' to close the 'while' on line 1, found 'else'
  2
end

case a
  1 # error: SyntaxError: expected 'when' in the 'case' on line 1, found a number
end

try
  1
rescue
  2
end # error: SyntaxError: expected 'catch' or 'finally' for the 'try' on line 1, found 'end'; line 3 has 'rescue', but errors are caught with 'catch e'

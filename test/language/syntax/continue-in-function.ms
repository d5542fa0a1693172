while a
  f = function() continue end # error: SyntaxError: found 'continue' outside the body of a loop
end

try
  1
except e # error: SyntaxError: found 'except', but errors are caught with 'catch e'
  2
end

if a
  1
elif b # error: SyntaxError: found 'elif', but Mass spells it 'elsif'
  2
else
  3
end

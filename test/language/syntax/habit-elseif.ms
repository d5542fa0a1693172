if a then
  1
elseif b then # error: SyntaxError: found 'elseif', but Mass spells it 'elsif'
  2
end

if a
  1
else: # error: SyntaxError: found ':', but a block's first line ends without it, and 'end' closes the block
  2
end

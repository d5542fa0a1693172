if a: # error: SyntaxError: found ':', but a block's first line ends without it, and 'end' closes the block
  1
end

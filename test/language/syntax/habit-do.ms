while a do # error: SyntaxError: found 'do', but a loop's body follows without it
  a = false
end

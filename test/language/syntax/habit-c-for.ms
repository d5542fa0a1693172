for (i = 0; i < 3; i++) { # error: SyntaxError: found '(', but a loop is written 'for x in list' or 'for i = 1 to 5'
  println(i)
}

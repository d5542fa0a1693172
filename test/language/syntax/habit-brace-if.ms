if (a) { # error: SyntaxError: found '{', but a block has no braces: it runs from its first line to 'end'
  println(a)
} else {
  println(0)
}

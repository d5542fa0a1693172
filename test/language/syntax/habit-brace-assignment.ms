while a { # error: SyntaxError: expected 'end' to close the 'while' on line 1, found the end of the file; line 1 has '{', but a block has no braces: it runs from its first line to 'end'
  a = false
}

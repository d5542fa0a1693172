func double(x) { # error: SyntaxError: found 'func', but a function is defined with 'define name(a, b) … end'
  return x * 2
}

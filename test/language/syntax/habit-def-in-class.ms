class A
  def name() # error: SyntaxError: found 'def', but a function is defined with 'define name(a, b) … end'
    1
  end
end

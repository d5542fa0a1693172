class A
  define f()
    super.f() # error: SyntaxError: expected '(' after 'super', which calls the parent's version of this method
  end
end

class A # error: SyntaxError: expected 'end' to close the 'class' on line 1, found the end of the file
  define f()
  end

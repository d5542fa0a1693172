define f()
  super() # error: SyntaxError: found 'super' outside a method
end

class A
  define initialize()
    @x = 1 # error: SyntaxError: found '@', but a property of the instance is written 'self.x'
  end
end

if false
  define hidden() 1 end
end
hidden() # error: NameError: 'hidden' is used before it is set

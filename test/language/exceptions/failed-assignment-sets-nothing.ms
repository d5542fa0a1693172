try a = 1 / 0 catch e end
a # error: NameError: 'a' is used before it is set

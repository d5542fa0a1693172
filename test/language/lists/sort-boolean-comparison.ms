[1, 2].sort(function(a, b) a < b end) # error: TypeError: a comparison must give a number, such as a - b, but gave a boolean

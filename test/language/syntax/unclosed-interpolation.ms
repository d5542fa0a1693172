# error at line 2: SyntaxError: expected '}' to close the '#{' on line 2, found the end of the file
a = "#{b"

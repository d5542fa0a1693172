# error at line 3: SyntaxError: expected " to close the string on line 3, found the end of the file
a = 1
b = "text

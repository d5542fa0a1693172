# error at line 2: SyntaxError: found '//', but a comment starts with '#'
a = 1 // the total

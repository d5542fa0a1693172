# error at line 2: SyntaxError: found '//', but a comment starts with '#'
// don't do this
a = 1

# error at line 2: SyntaxError: found '/*', but a comment starts with '#'
/*
not a comment
*/
a = 1

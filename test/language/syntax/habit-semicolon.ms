a = 1; # error: SyntaxError: found ';', but a command ends with its line: put each on its own

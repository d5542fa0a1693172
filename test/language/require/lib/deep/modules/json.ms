"not the built-in"

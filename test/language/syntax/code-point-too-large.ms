a = "\u{110000}" # error: SyntaxError: expected four hexadecimal digits after '\u', or {0} to {10FFFF}

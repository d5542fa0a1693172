a.(1) # error: SyntaxError: expected a property name after '.', found '('

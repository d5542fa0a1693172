format("{", 1) # error: ValueError: the template has an unmatched '{'; write '{{' for the brace itself

raise "no" # error: SyntaxError: found 'raise', but an error is raised with 'throw value'

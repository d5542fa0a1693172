a !== 1 # error: SyntaxError: found '!==', but inequality is written '!='

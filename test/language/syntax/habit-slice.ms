a[1:2] # error: SyntaxError: found ':', but a part is taken with 'list.slice(from, to)'

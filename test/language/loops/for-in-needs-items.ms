for x in null end # error: TypeError: 'for' walks a list, a string, an object or a range, but got null

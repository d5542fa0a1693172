(list.push 1 2) ; error: NameError: unknown name 'list.push'

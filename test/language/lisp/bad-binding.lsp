(let (a 1) a) ; error: SyntaxError: expected a binding such as (name value), found a

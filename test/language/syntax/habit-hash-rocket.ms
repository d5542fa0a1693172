a = { "b" => 1 } # error: SyntaxError: found '=>', but an object is written '{ a = 1 }'

println([" \t a b\r\n".trim()]) # expect: ["a b"]

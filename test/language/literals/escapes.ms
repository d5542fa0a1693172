println("\"\'\\") # expect: "'\
println("\x41\u00e9\u{1F600}") # expect: Aé😀
println("\#{1}") # expect: #{1}
["\n\t\r\0\e"] # value: ["\n\t\r\u0000\u001b"]

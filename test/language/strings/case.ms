println(["Straße".upper(), "ÉCOLE".lower()]) # expect: ["STRASSE", "école"]
println("ß".repeat(100000).upper().length) # expect: 200000

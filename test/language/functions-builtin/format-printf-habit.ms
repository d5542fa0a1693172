println(format("{}%d", 5)) # expect: 5%d
format("%.2f", 1) # error: ValueError: format does not fill '%.2f'; write fields in braces, such as {} or {:.2f}

println('#{1 + 1}') # expect: #{1 + 1}
println('say "hi"') # expect: say "hi"
println('it\'s') # expect: it's
println('\d+') # expect: \d+

doubled = [3, 1, 2]
  .sort()
  # A comment may stand between.
  .map(function(n)
    twice = n * 2
    twice
  end)
println(doubled) # expect: [2, 4, 6]

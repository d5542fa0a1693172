total = 1 +
  2 *
  # A comment may stand between.

  3
ok = total == 7 and
  true
copy =
  total
println([total, ok, copy]) # expect: [7, true, 7]

for value in [null, false, true, 0, "", [], {}]
  print(if value then "T" else "F" end)
end
# expect: FFTTTTT

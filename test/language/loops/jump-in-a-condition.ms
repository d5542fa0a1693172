# The condition is not the loop's body, so a jump in it belongs to the loop around.
for i = 1 to 3
  while (if i == 1 then continue elsif i == 3 then break end)
  end
  println(i) # expect: 2
end

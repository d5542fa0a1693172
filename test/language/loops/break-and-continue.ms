for i = 1 to 3
  for j in [1, 2, 3, 4]
    if j == 2 then continue end
    if j == 4 then break end
    print("#{i}#{j};")
  end
  if i == 2 then break end
end
# expect: 11;13;21;23;

for value in ["text", 1, null, false, [1], { code = 7 }]
  try throw value catch e print(e == value, ";") end
end
# expect: true;true;true;true;true;true;

define kind(value)
  case value
  when 1, 2
    "low"
  when "a" then "letter"
  when [1, 2] then "pair"
  when null then "nothing"
  else "other"
  end
end
println([2, "a", [1, 2], null, "1"].map(kind)) # expect: ["low", "letter", "pair", "nothing", "other"]
println(case 3 when 1 then "one" end) # expect: null

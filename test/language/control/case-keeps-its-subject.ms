n = 1
println(case n when (n = 2) then "changed" when 1 then "kept" end) # expect: kept

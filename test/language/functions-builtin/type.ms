class Point
end
println([null, true, 1, "", [], {}].map(type).join(" "))
# expect: null boolean number string list object
println([print, Point, new Point(), range(1)].map(type).join(" "))
# expect: function class Point range

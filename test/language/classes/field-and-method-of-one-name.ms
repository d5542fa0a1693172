class Box
  define size() "method" end
end
for asDictionary in [false, true]
  box = new Box()
  if asDictionary then box["extra"] = 1 end
  print(box.size())
  box.size = 3
  print(" ", box.size, " ", box.size())
  box.size = function() "field" end
  print(" ", box.size())
  remove(box, "size")
  println(" " + box.size())
end
# expect: method 3 method field method
# expect: method 3 method field method

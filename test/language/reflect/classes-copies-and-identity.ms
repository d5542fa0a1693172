reflect = require("reflect")

class Box
  define initialize(items)
    println("made")
    self.items = items
  end
end

box = new Box([1]) # expect: made
println([reflect.classOf(box) == Box, reflect.classOf({}), reflect.classOf(1)]) # expect: [true, null, null]

copy = reflect.copy(box)
copy.items.push(2)
copy.label = "copy"
println(box) # expect: Box { items = [1, 2] }
println(copy) # expect: Box { items = [1, 2], label = "copy" }

map = reflect.identityMap()
map.set(box.items, "seen")
println([map.get(copy.items), map.get([1, 2]), map.get(reflect.copy(box.items))]) # expect: ["seen", null, null]

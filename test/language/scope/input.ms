# input: {"items": [1, 2], "__proto__": 3}
define count() input.items.length end
println([count(), input.__proto__, input.absent]) # expect: [2, 3, null]

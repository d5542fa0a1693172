o = { items = [] }
o.items.push(o).push(o.items)
println(o) # expect: { items = [{...}, [...]] }

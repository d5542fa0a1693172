define ring(value)
  node = { value = value, next = [] }
  node.next.push(node)
  node.next.push(node)
  node
end
println(ring(1) == ring(1)) # expect: true
println(ring(1) == ring(2)) # expect: false
println([ring(1), 1] == [ring(1), 2]) # expect: false

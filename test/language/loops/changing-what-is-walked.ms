queue = [1]
for n in queue
  if n < 3 then queue.push(n + 1) end
end
println(queue) # expect: [1, 2, 3]

fields = { a = 1, b = 2 }
for key in fields
  fields[key + key] = remove(fields, key)
end
println(fields) # expect: { aa = 1, bb = 2 }

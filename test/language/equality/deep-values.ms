define nest(core)
  for i = 1 to 50_000
    core = [core]
  end
  core
end
println(nest(1) == nest(1)) # expect: true
println(nest(1) == nest(2)) # expect: false

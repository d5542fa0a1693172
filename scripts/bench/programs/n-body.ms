math = require("math")

define body(x, y, z, vx, vy, vz, mass)
  return { x = x, y = y, z = z, vx = vx, vy = vy, vz = vz, mass = mass }
end

define advance(bodies, dt)
  for i = 0 to bodies.length - 1
    a = bodies[i]
    for j = i + 1 to bodies.length - 1
      b = bodies[j]
      dx = a.x - b.x
      dy = a.y - b.y
      dz = a.z - b.z
      squared = dx * dx + dy * dy + dz * dz
      pull = dt / (squared * math.sqrt(squared))
      a.vx -= dx * b.mass * pull
      a.vy -= dy * b.mass * pull
      a.vz -= dz * b.mass * pull
      b.vx += dx * a.mass * pull
      b.vy += dy * a.mass * pull
      b.vz += dz * a.mass * pull
    end
  end
  for moved in bodies
    moved.x += dt * moved.vx
    moved.y += dt * moved.vy
    moved.z += dt * moved.vz
  end
end

system = [
  body(0, 0, 0, 0, 0, 0, 39.478),
  body(4.841, -1.16, -0.104, 0.606, 2.812, -0.025, 0.0377),
  body(8.343, 4.125, -0.404, -1.011, 1.826, 0.008, 0.0113),
  body(12.894, -15.111, -0.223, 1.083, 0.869, -0.011, 0.0017),
  body(15.38, -25.919, 0.179, 0.979, 0.595, -0.035, 0.002),
]

# Run
for turn = 1 to 250000
  advance(system, 0.01)
end
println(math.floor(system[1].x * 1000000)) # expect: 1462226

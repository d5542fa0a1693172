local sqrt = math.sqrt

local function body(x, y, z, vx, vy, vz, mass)
  return { x = x, y = y, z = z, vx = vx, vy = vy, vz = vz, mass = mass }
end

local function advance(bodies, dt)
  for i = 1, #bodies do
    local a = bodies[i]
    for j = i + 1, #bodies do
      local b = bodies[j]
      local dx, dy, dz = a.x - b.x, a.y - b.y, a.z - b.z
      local squared = dx * dx + dy * dy + dz * dz
      local pull = dt / (squared * sqrt(squared))
      a.vx = a.vx - dx * b.mass * pull
      a.vy = a.vy - dy * b.mass * pull
      a.vz = a.vz - dz * b.mass * pull
      b.vx = b.vx + dx * a.mass * pull
      b.vy = b.vy + dy * a.mass * pull
      b.vz = b.vz + dz * a.mass * pull
    end
  end
  for i = 1, #bodies do
    local moved = bodies[i]
    moved.x = moved.x + dt * moved.vx
    moved.y = moved.y + dt * moved.vy
    moved.z = moved.z + dt * moved.vz
  end
end

local system = {
  body(0, 0, 0, 0, 0, 0, 39.478),
  body(4.841, -1.16, -0.104, 0.606, 2.812, -0.025, 0.0377),
  body(8.343, 4.125, -0.404, -1.011, 1.826, 0.008, 0.0113),
  body(12.894, -15.111, -0.223, 1.083, 0.869, -0.011, 0.0017),
  body(15.38, -25.919, 0.179, 0.979, 0.595, -0.035, 0.002),
}

for _ = 1, 250000 do
  advance(system, 0.01)
end
print(math.floor(system[2].x * 1000000))

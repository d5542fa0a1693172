function body(x, y, z, vx, vy, vz, mass) {
  return { x, y, z, vx, vy, vz, mass };
}

function advance(bodies, dt) {
  for (let i = 0; i < bodies.length; i++) {
    const a = bodies[i];
    for (let j = i + 1; j < bodies.length; j++) {
      const b = bodies[j];
      const dx = a.x - b.x;
      const dy = a.y - b.y;
      const dz = a.z - b.z;
      const squared = dx * dx + dy * dy + dz * dz;
      const pull = dt / (squared * Math.sqrt(squared));
      a.vx -= dx * b.mass * pull;
      a.vy -= dy * b.mass * pull;
      a.vz -= dz * b.mass * pull;
      b.vx += dx * a.mass * pull;
      b.vy += dy * a.mass * pull;
      b.vz += dz * a.mass * pull;
    }
  }
  for (const moved of bodies) {
    moved.x += dt * moved.vx;
    moved.y += dt * moved.vy;
    moved.z += dt * moved.vz;
  }
}

const system = [
  body(0, 0, 0, 0, 0, 0, 39.478),
  body(4.841, -1.16, -0.104, 0.606, 2.812, -0.025, 0.0377),
  body(8.343, 4.125, -0.404, -1.011, 1.826, 0.008, 0.0113),
  body(12.894, -15.111, -0.223, 1.083, 0.869, -0.011, 0.0017),
  body(15.38, -25.919, 0.179, 0.979, 0.595, -0.035, 0.002),
];

for (let turn = 1; turn <= 250000; turn++) {
  advance(system, 0.01);
}
console.log(Math.floor(system[1].x * 1000000));

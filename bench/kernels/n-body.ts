interface Body {
  x: number;
  y: number;
  z: number;
  vx: number;
  vy: number;
  vz: number;
  mass: number;
}

function advance(bodies: Body[], step: number): void {
  for (let i = 0; i < bodies.length; i++) {
    const a = bodies[i];
    for (let j = i + 1; j < bodies.length; j++) {
      const b = bodies[j];
      const dx = a.x - b.x;
      const dy = a.y - b.y;
      const dz = a.z - b.z;
      const squared = dx * dx + dy * dy + dz * dz;
      const pull = step / (squared * Math.sqrt(squared));
      a.vx -= dx * b.mass * pull;
      a.vy -= dy * b.mass * pull;
      a.vz -= dz * b.mass * pull;
      b.vx += dx * a.mass * pull;
      b.vy += dy * a.mass * pull;
      b.vz += dz * a.mass * pull;
    }
  }
  for (const body of bodies) {
    body.x += step * body.vx;
    body.y += step * body.vy;
    body.z += step * body.vz;
  }
}

const bodies: Body[] = [
  { x: 0, y: 0, z: 0, vx: 0, vy: 0, vz: 0, mass: 39.478 },
  { x: 4.841, y: -1.16, z: -0.104, vx: 0.606, vy: 2.812, vz: -0.025, mass: 0.0377 },
  { x: 8.343, y: 4.125, z: -0.404, vx: -1.011, vy: 1.826, vz: 0.008, mass: 0.0113 },
  { x: 12.894, y: -15.111, z: -0.223, vx: 1.083, vy: 0.869, vz: -0.011, mass: 0.0017 },
  { x: 15.38, y: -25.919, z: 0.179, vx: 0.979, vy: 0.595, vz: -0.035, mass: 0.002 },
];
for (let round = 0; round < 100; round++) advance(bodies, 0.01);
let spread = 0;
for (const { x, y, z } of bodies) spread += x * x + y * y + z * z;
console.log(Math.floor(spread * 1e6));
console.log("done");
setTimeout(() => {}, 3_600_000);

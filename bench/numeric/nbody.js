// Float arithmetic on the fields of structs: the orbits of the outer planets.
"use strict";

const SOLAR_MASS = 4 * Math.PI * Math.PI;
const DAYS = 365.24;

const body = (x, y, z, vx, vy, vz, mass) =>
  ({ x, y, z, vx: vx * DAYS, vy: vy * DAYS, vz: vz * DAYS, mass: mass * SOLAR_MASS });

const solarSystem = () => [
  body(0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 1.0),
  body(4.84143144246472082945e+00, -1.16032004402742839362e+00, -1.03622044471123109494e-01,
       1.66007664274403694959e-03, 7.69901118419740425025e-03, -6.90460016972063023554e-05,
       9.54791938424326609124e-04),
  body(8.34336671824457987790e+00, 4.12479856412430479374e+00, -4.03523417114321381099e-01,
       -2.76742510726862411081e-03, 4.99852801234917238946e-03, 2.30417297573763929463e-05,
       2.85885980666130812119e-04),
  body(1.28943695621391310164e+01, -1.51111514016986312525e+01, -2.23307578892655734264e-01,
       2.96460137564761618652e-03, 2.37847173959480950187e-03, -2.96589568540237556131e-05,
       4.36624404335156298062e-05),
  body(1.53796971148509165498e+01, -2.59193146099879641146e+01, 1.79258772950371181757e-01,
       2.68067772490389322511e-03, 1.62824170038242295431e-03, -9.51592254519715870971e-05,
       5.15138902046611451304e-05),
];

function balance(bodies) {
  let px = 0, py = 0, pz = 0;
  for (const b of bodies) {
    px += b.vx * b.mass;
    py += b.vy * b.mass;
    pz += b.vz * b.mass;
  }
  const sun = bodies[0];
  sun.vx = -px / sun.mass;
  sun.vy = -py / sun.mass;
  sun.vz = -pz / sun.mass;
}

function energy(bodies) {
  let total = 0;
  bodies.forEach((a, i) => {
    total += 0.5 * a.mass * (a.vx * a.vx + a.vy * a.vy + a.vz * a.vz);
    for (const b of bodies.slice(i + 1)) {
      const dx = a.x - b.x, dy = a.y - b.y, dz = a.z - b.z;
      total -= a.mass * b.mass / Math.sqrt(dx * dx + dy * dy + dz * dz);
    }
  });
  return total;
}

function advance(bodies, dt) {
  for (let i = 0; i < bodies.length; i++) {
    const a = bodies[i];
    for (let j = i + 1; j < bodies.length; j++) {
      const b = bodies[j];
      const dx = a.x - b.x, dy = a.y - b.y, dz = a.z - b.z;
      const squared = dx * dx + dy * dy + dz * dz;
      const pull = dt / (squared * Math.sqrt(squared));
      const onA = b.mass * pull, onB = a.mass * pull;
      a.vx -= dx * onA;
      a.vy -= dy * onA;
      a.vz -= dz * onA;
      b.vx += dx * onB;
      b.vy += dy * onB;
      b.vz += dz * onB;
    }
  }
  for (const b of bodies) {
    b.x += dt * b.vx;
    b.y += dt * b.vy;
    b.z += dt * b.vz;
  }
}

function main(steps) {
  const bodies = solarSystem();
  balance(bodies);
  console.log(energy(bodies).toFixed(9));
  for (let i = 0; i < steps; i++) advance(bodies, 0.01);
  console.log(energy(bodies).toFixed(9));
}

main(Number(process.argv[2]));

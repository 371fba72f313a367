// Unboxed tuples of floats, updated in place in an array: particles that bounce in a box.
"use strict";

const COUNT = 1000, SIDE = 100, GRAVITY = 9.81, DT = 0.01;

let seed = 42;

function random() {
  seed = (Math.imul(seed, 1103515245) + 12345) & 0x7fffffff;
  return seed / 0x80000000;
}

const randomParticle = () =>
  ({ x: SIDE * random(), y: SIDE * random(), vx: 40 * random() - 20, vy: 40 * random() - 20 });

function step(ps) {
  let bounces = 0;
  for (const p of ps) {
    p.vy -= GRAVITY * DT;
    p.x += p.vx * DT;
    p.y += p.vy * DT;
    if (p.x < 0 || p.x > SIDE) {
      p.vx = -p.vx;
      p.x += p.vx * DT;
      bounces++;
    }
    if (p.y < 0) {
      p.y -= p.vy * DT;
      p.vy = -p.vy;
      bounces++;
    }
  }
  return bounces;
}

function main(steps) {
  const ps = Array.from({ length: COUNT }, randomParticle);
  let bounces = 0;
  for (let i = 0; i < steps; i++) bounces += step(ps);
  let sumX = 0, sumY = 0, energy = 0;
  for (const { x, y, vx, vy } of ps) {
    sumX += x;
    sumY += y;
    energy += 0.5 * (vx * vx + vy * vy) + GRAVITY * y;
  }
  console.log(`bounces ${bounces}`);
  console.log(`centre ${(sumX / COUNT).toFixed(6)} ${(sumY / COUNT).toFixed(6)}`);
  console.log(`energy ${(energy / COUNT).toFixed(6)}`);
}

main(Number(process.argv[2]));

// Float locals in a tight loop with an early exit: escape times on a square grid.
"use strict";

const LIMIT = 200;

function escapeTime(cx, cy) {
  let x = 0, y = 0;
  for (let step = 0; step < LIMIT; step++) {
    const xx = x * x, yy = y * y;
    if (xx + yy > 4) return step;
    y = 2 * x * y + cy;
    x = xx - yy + cx;
  }
  return LIMIT;
}

function main(side) {
  let inside = 0, steps = 0;
  for (let row = 0; row < side; row++) {
    const cy = 2.5 * row / side - 1.25;
    for (let column = 0; column < side; column++) {
      const time = escapeTime(2.5 * column / side - 2, cy);
      steps += time;
      if (time === LIMIT) inside++;
    }
  }
  console.log(`inside ${inside}\nsteps ${steps}\narea ${(6.25 * inside / (side * side)).toFixed(6)}`);
}

main(Number(process.argv[2]));

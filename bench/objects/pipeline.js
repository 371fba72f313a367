// Closures that capture, compose and pass through map, filter and fold, with a new array at each stage.
"use strict";

const COUNT = 1000, MODULUS = 1000000007;

let seed = 42;

function random(limit) {
  seed = (Math.imul(seed, 1103515245) + 12345) & 0x7fffffff;
  return (seed >> 8) % limit;
}

const affine = (factor, offset) => (x) => (Math.imul(x, factor) + offset) & 0xffff;
const scramble = (key) => (x) => x ^ (x >> 3) ^ key;
const compose = (f, g) => (x) => g(f(x));
const above = (threshold) => (x) => x > threshold;

function main(rounds) {
  const samples = Array.from({ length: COUNT }, () => random(65536));
  let checksum = 0, kept = 0, energy = 0;
  for (let i = 0; i < rounds; i++) {
    const transform = compose(affine(2 * i + 1, i), scramble(i & 0xff));
    const loud = samples.map(transform).filter(above(random(32768)));
    const gain = 1 / (65536 + i);
    const levels = loud.map((x) => x * gain);
    kept += loud.length;
    checksum = (checksum * 31 + loud.reduce((sum, x) => sum + x, 0)) % MODULUS;
    energy += levels.reduce((sum, x) => sum + x * x, 0);
  }
  console.log(`kept ${kept}\nchecksum ${checksum}\nenergy ${energy.toFixed(4)}`);
}

main(Number(process.argv[2]));

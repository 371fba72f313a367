// Small calls in a hot loop, and int to float division: a matrix norm by the power method.
"use strict";

const entry = (i, j) => 1 / (((i + j) * (i + j + 1) >> 1) + i + 1);

function times(v, out) {
  for (let i = 0; i < v.length; i++) {
    let sum = 0;
    for (let j = 0; j < v.length; j++) sum += entry(i, j) * v[j];
    out[i] = sum;
  }
}

function timesTransposed(v, out) {
  for (let i = 0; i < v.length; i++) {
    let sum = 0;
    for (let j = 0; j < v.length; j++) sum += entry(j, i) * v[j];
    out[i] = sum;
  }
}

const dot = (u, v) => u.reduce((sum, x, i) => sum + x * v[i], 0);

function main(n) {
  const u = new Float64Array(n).fill(1), v = new Float64Array(n), scratch = new Float64Array(n);
  for (let i = 0; i < 10; i++) {
    times(u, scratch);
    timesTransposed(scratch, v);
    times(v, scratch);
    timesTransposed(scratch, u);
  }
  console.log(Math.sqrt(dot(u, v) / dot(v, v)).toFixed(9));
}

main(Number(process.argv[2]));

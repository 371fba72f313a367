// Double indexing in arrays of float arrays: the product of two square matrices.
"use strict";

let seed = 42;

function random() {
  seed = (Math.imul(seed, 1103515245) + 12345) & 0x7fffffff;
  return seed / 0x40000000 - 1;
}

const zeros = (n) => Array.from({ length: n }, () => new Float64Array(n));
const randomMatrix = (n) => zeros(n).map((row) => row.map(random));

function multiply(a, b) {
  const n = a.length, c = zeros(n);
  for (let i = 0; i < n; i++) {
    for (let k = 0; k < n; k++) {
      const factor = a[i][k];
      for (let j = 0; j < n; j++) c[i][j] += factor * b[k][j];
    }
  }
  return c;
}

function main(n) {
  const c = multiply(randomMatrix(n), randomMatrix(n));
  let trace = 0, squares = 0;
  for (let i = 0; i < n; i++) {
    trace += c[i][i];
    for (const x of c[i]) squares += x * x;
  }
  console.log(`trace ${trace.toFixed(6)}\nnorm ${Math.sqrt(squares).toFixed(6)}`);
}

main(Number(process.argv[2]));

// Dynamic programming in a table, with indexed strings: edit distances between random strands of DNA.
"use strict";

const LENGTH = 200;

let seed = 42;

function random(limit) {
  seed = (Math.imul(seed, 1103515245) + 12345) & 0x7fffffff;
  return (seed >> 8) % limit;
}

const randomStrand = () => Array.from({ length: LENGTH - random(20) }, () => "ACGT"[random(4)]).join("");

function distance(a, b, table) {
  for (let i = 0; i <= a.length; i++) table[i][0] = i;
  for (let j = 0; j <= b.length; j++) table[0][j] = j;
  for (let i = 1; i <= a.length; i++) {
    const above = table[i - 1], row = table[i];
    for (let j = 1; j <= b.length; j++) {
      const cost = a.charCodeAt(i - 1) === b.charCodeAt(j - 1) ? 0 : 1;
      row[j] = Math.min(above[j - 1] + cost, Math.min(above[j], row[j - 1]) + 1);
    }
  }
  return table[a.length][b.length];
}

function main(pairs) {
  const table = Array.from({ length: LENGTH + 1 }, () => new Int32Array(LENGTH + 1));
  let total = 0;
  for (let i = 0; i < pairs; i++) total += distance(randomStrand(), randomStrand(), table);
  console.log(`total ${total}`);
}

main(Number(process.argv[2]));

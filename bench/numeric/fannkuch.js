// Indexing and swapping in short int arrays: pancake flips over every permutation.
"use strict";

function countFlips(pile) {
  let flips = 0;
  while (pile[0] !== 0) {
    for (let low = 0, high = pile[0]; low < high; low++, high--) {
      const item = pile[low];
      pile[low] = pile[high];
      pile[high] = item;
    }
    flips++;
  }
  return flips;
}

function advance(perm, turns) {
  for (let i = 1; i < perm.length; i++) {
    const first = perm[0];
    for (let j = 0; j < i; j++) perm[j] = perm[j + 1];
    perm[i] = first;
    if (++turns[i] <= i) return true;
    turns[i] = 0;
  }
  return false;
}

function main(n) {
  const perm = Int32Array.from({ length: n }, (_, i) => i), pile = new Int32Array(n), turns = new Int32Array(n);
  let checksum = 0, most = 0, sign = 1;
  do {
    for (let i = 0; i < n; i++) pile[i] = perm[i];
    const flips = countFlips(pile);
    checksum += sign * flips;
    most = Math.max(most, flips);
    sign = -sign;
  } while (advance(perm, turns));
  console.log(`${checksum}\n${most}`);
}

main(Number(process.argv[2]));

// Strided writes and linear scans in a bool array: the sieve of Eratosthenes, to 100 rising limits.
"use strict";

const ROUNDS = 100;

function sieve(limit) {
  const isPrime = new Uint8Array(limit + 1).fill(1);
  for (let p = 2; p * p <= limit; p++) {
    if (isPrime[p]) {
      for (let multiple = p * p; multiple <= limit; multiple += p) isPrime[multiple] = 0;
    }
  }
  return isPrime;
}

function countPrimes(limit) {
  const isPrime = sieve(limit);
  let count = 0;
  for (let i = 2; i <= limit; i++) {
    if (isPrime[i]) count++;
  }
  return count;
}

function main(limit) {
  let count = 0, total = 0;
  for (let i = 1; i <= ROUNDS; i++) {
    count = countPrimes(Math.floor(limit * i / ROUNDS));
    total += count;
  }
  console.log(`primes ${count}\ntotal ${total}`);
}

main(Number(process.argv[2]));

// A hash map with int keys, under lookups, insertions and removals: balances of scattered accounts.
"use strict";

const ACCOUNTS = 100000;

let seed = 42;

function random(limit) {
  seed = (Math.imul(seed, 1103515245) + 12345) & 0x7fffffff;
  return (seed >> 8) % limit;
}

const randomAccount = () => random(ACCOUNTS) * 7919;

function main(steps) {
  const balances = new Map();
  let seen = 0, held = 0;
  for (let step = 0; step < steps; step++) {
    const account = randomAccount();
    balances.set(account, (balances.get(account) ?? 0) + step % 100);
    const balance = balances.get(randomAccount());
    if (balance !== undefined) seen += balance;
    if (step % 8 === 0) balances.delete(randomAccount());
  }
  for (const balance of balances.values()) held += balance;
  console.log(`open ${balances.size}\nheld ${held}\nseen ${seen}`);
}

main(Number(process.argv[2]));

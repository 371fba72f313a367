// The library's sort with a comparison function: records ordered by one field, then by two others.
"use strict";

let seed = 42;

function random(limit) {
  seed = (Math.imul(seed, 1103515245) + 12345) & 0x7fffffff;
  return (seed >> 8) % limit;
}

const checksum = (people) => people.reduce((sum, person) => (sum * 31 + person.id) % 1000000007, 0);

function main(count) {
  const people = Array.from({ length: count }, (_, id) => ({ id, age: random(90), score: random(100000) / 8 }));
  people.sort((a, b) => b.score - a.score);
  console.log(`by score ${checksum(people)}`);
  people.sort((a, b) => a.age - b.age || b.id - a.id);
  console.log(`by age ${checksum(people)}`);
}

main(Number(process.argv[2]));

// Joining, splitting and hashing strings: word frequencies in generated text, counted in a Map.
"use strict";

const SYLLABLES = [
  "ka", "lo", "mi", "ren", "tu", "sha", "vor", "e", "pli", "dan", "o", "que", "zi", "bru", "nes", "a",
];
const VOCABULARY = 20000, WORDS_PER_LINE = 12;

let seed = 42;

function random(limit) {
  seed = (Math.imul(seed, 1103515245) + 12345) & 0x7fffffff;
  return (seed >> 8) % limit;
}

function spell(number) {
  let word = SYLLABLES[number % 16];
  while (number >= 16) {
    number >>= 4;
    word += SYLLABLES[number % 16];
  }
  return word;
}

function randomWord() {
  const word = spell(random(1 + random(1 + random(VOCABULARY))));
  return random(8) === 0 ? word.toUpperCase() : word;
}

function generate(lineCount) {
  const rows = [];
  for (let i = 0; i < lineCount; i++) {
    const row = [];
    for (let j = 0; j < WORDS_PER_LINE; j++) row.push(randomWord());
    rows.push(row.join(" "));
  }
  return rows.join("\n");
}

function countWords(text) {
  const counts = new Map();
  for (const line of text.split("\n")) {
    for (const word of line.toLowerCase().split(" ")) counts.set(word, (counts.get(word) ?? 0) + 1);
  }
  return counts;
}

function main(lineCount) {
  const text = generate(lineCount);
  const ranking = [...countWords(text)].sort((a, b) => b[1] - a[1] || (a[0] < b[0] ? -1 : 1));
  console.log(`${text.length} characters, ${ranking.length} different words`);
  for (const [word, count] of ranking.slice(0, 5)) console.log(`${word} ${count}`);
}

main(Number(process.argv[2]));

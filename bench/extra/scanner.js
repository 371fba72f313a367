// Building strings with `..=` and reading them a character at a time: a scanner for generated code.
"use strict";

const NAMES = ["x", "total", "index", "left_edge", "n2", "velocity"];
const SIGNS = "+-*/<";
const LINES = 500;
const [ZERO, NINE, A, Z, UNDERSCORE, SPACE, NEWLINE] = [..."09az_ \n"].map((c) => c.charCodeAt(0));

let seed = 42;

function random(limit) {
  seed = (Math.imul(seed, 1103515245) + 12345) & 0x7fffffff;
  return (seed >> 8) % limit;
}

function generate() {
  let text = "";
  for (let i = 0; i < LINES; i++) {
    text += `${NAMES[random(6)]} = (${random(10000)} ${SIGNS[random(5)]} ${NAMES[random(6)]})\n`;
  }
  return text;
}

const isDigit = (c) => c >= ZERO && c <= NINE;
const isLetter = (c) => (c >= A && c <= Z) || c === UNDERSCORE;

function scan(text, tally) {
  let at = 0;
  while (at < text.length) {
    const c = text.charCodeAt(at);
    if (isDigit(c)) {
      let value = 0;
      while (at < text.length && isDigit(text.charCodeAt(at))) value = value * 10 + text.charCodeAt(at++) - ZERO;
      tally.sum += value;
    } else if (isLetter(c)) {
      const start = at;
      while (at < text.length && (isLetter(text.charCodeAt(at)) || isDigit(text.charCodeAt(at)))) at++;
      if (text.slice(start, at) === "total") tally.totals++;
    } else {
      if (c !== SPACE && c !== NEWLINE) tally.signs++;
      at++;
    }
  }
}

function main(pages) {
  const tally = { sum: 0, totals: 0, signs: 0 };
  for (let i = 0; i < pages; i++) scan(generate(), tally);
  console.log(`sum ${tally.sum}, totals ${tally.totals}, signs ${tally.signs}`);
}

main(Number(process.argv[2]));

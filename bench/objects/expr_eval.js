// Recursion and match over a variant syntax tree: a small interpreter runs random expressions.
"use strict";

const MASK = 0xffffff, VARIABLES = 4, PROGRAMS = 20, DEPTH = 8;
const NUMBER = 0, VARIABLE = 1, ADD = 2, SUBTRACT = 3, MULTIPLY = 4, NEGATE = 5, IF_ODD = 6, LET = 7;

let seed = 42;

function random(limit) {
  seed = (Math.imul(seed, 1103515245) + 12345) & 0x7fffffff;
  return (seed >> 8) % limit;
}

// Every node has the same fields, so that the engine sees one shape.
const node = (tag, value, a = null, b = null, c = null) => ({ tag, value, a, b, c });

function generate(depth) {
  if (depth === 0) return random(3) === 0 ? node(NUMBER, random(100)) : node(VARIABLE, random(VARIABLES));
  const part = () => generate(depth - 1);
  switch (random(8)) {
    case 0: case 1: return node(ADD, 0, part(), part());
    case 2: return node(SUBTRACT, 0, part(), part());
    case 3: case 4: return node(MULTIPLY, 0, part(), part());
    case 5: return node(NEGATE, 0, part());
    case 6: return node(IF_ODD, 0, part(), part(), part());
    default: return node(LET, random(VARIABLES), part(), part());
  }
}

function evaluate(expr, env) {
  switch (expr.tag) {
    case NUMBER: return expr.value;
    case VARIABLE: return env[expr.value];
    case ADD: return (evaluate(expr.a, env) + evaluate(expr.b, env)) & MASK;
    case SUBTRACT: return (evaluate(expr.a, env) - evaluate(expr.b, env)) & MASK;
    case MULTIPLY: return Math.imul(evaluate(expr.a, env), evaluate(expr.b, env)) & MASK;
    case NEGATE: return -evaluate(expr.a, env) & MASK;
    case IF_ODD: return evaluate(evaluate(expr.a, env) & 1 ? expr.b : expr.c, env);
    case LET: {
      const outer = env[expr.value];
      env[expr.value] = evaluate(expr.a, env);
      const result = evaluate(expr.b, env);
      env[expr.value] = outer;
      return result;
    }
  }
}

const size = (expr) => (expr === null ? 0 : 1 + size(expr.a) + size(expr.b) + size(expr.c));

function main(rounds) {
  const env = new Int32Array(VARIABLES);
  let nodes = 0, checksum = 0;
  for (let program = 0; program < PROGRAMS; program++) {
    const expr = generate(DEPTH);
    nodes += size(expr);
    for (let round = 0; round < rounds; round++) {
      for (let slot = 0; slot < VARIABLES; slot++) env[slot] = random(1000);
      checksum = (checksum * 31 + evaluate(expr, env)) % 1000000007;
    }
  }
  console.log(`nodes ${nodes}\nchecksum ${checksum}`);
}

main(Number(process.argv[2]));

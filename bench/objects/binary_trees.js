// Allocation of short-lived variants while one large tree stays alive.
"use strict";

const MIN_DEPTH = 4;

const build = (depth) =>
  depth === 0 ? { left: null, right: null } : { left: build(depth - 1), right: build(depth - 1) };
const count = (tree) => (tree === null ? 0 : 1 + count(tree.left) + count(tree.right));

function main(maxDepth) {
  console.log(`stretch tree of depth ${maxDepth + 1}: ${count(build(maxDepth + 1))} nodes`);
  const longLived = build(maxDepth);
  for (let depth = MIN_DEPTH; depth <= maxDepth; depth += 2) {
    const trees = 1 << (maxDepth - depth + MIN_DEPTH);
    let nodes = 0;
    for (let i = 0; i < trees; i++) nodes += count(build(depth));
    console.log(`${trees} trees of depth ${depth}: ${nodes} nodes`);
  }
  console.log(`long-lived tree of depth ${maxDepth}: ${count(longLived)} nodes`);
}

main(Number(process.argv[2]));

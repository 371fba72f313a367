// A binary heap of tuples and arrays of edges: shortest paths from twenty nodes of a random graph.
"use strict";

const DEGREE = 6, SOURCES = 20, FAR = 1000000000;

let seed = 42;

function random(limit) {
  seed = (Math.imul(seed, 1103515245) + 12345) & 0x7fffffff;
  return (seed >> 8) % limit;
}

function heapPush(heap, item) {
  let hole = heap.push(item) - 1;
  while (hole > 0) {
    const parent = (hole - 1) >> 1;
    if (heap[parent].distance <= item.distance) break;
    heap[hole] = heap[parent];
    hole = parent;
  }
  heap[hole] = item;
}

function heapPop(heap) {
  const top = heap[0], item = heap.pop(), size = heap.length;
  let hole = 0;
  while (2 * hole + 1 < size) {
    let child = 2 * hole + 1;
    if (child + 1 < size && heap[child + 1].distance < heap[child].distance) child++;
    if (item.distance <= heap[child].distance) break;
    heap[hole] = heap[child];
    hole = child;
  }
  if (size > 0) heap[hole] = item;
  return top;
}

function distances(graph, source) {
  const best = new Int32Array(graph.length).fill(FAR), heap = [{ distance: 0, node: source }];
  best[source] = 0;
  while (heap.length > 0) {
    const { distance, node } = heapPop(heap);
    if (distance > best[node]) continue;
    for (const { target, weight } of graph[node]) {
      if (distance + weight < best[target]) {
        best[target] = distance + weight;
        heapPush(heap, { distance: distance + weight, node: target });
      }
    }
  }
  return best;
}

function main(nodes) {
  const randomEdge = () => ({ target: random(nodes), weight: 1 + random(1000) });
  const graph = Array.from({ length: nodes }, () => Array.from({ length: DEGREE }, randomEdge));
  let reached = 0, total = 0;
  for (let source = 0; source < SOURCES; source++) {
    for (const distance of distances(graph, source)) {
      if (distance < FAR) {
        reached++;
        total += distance;
      }
    }
  }
  console.log(`reached ${reached}\ntotal ${total}`);
}

main(Number(process.argv[2]));

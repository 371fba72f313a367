/* A binary heap of tuples and arrays of edges: shortest paths from twenty nodes of a random graph. */
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

enum { DEGREE = 6, SOURCES = 20, FAR = 1000000000 };

static int64_t seed = 42;

static int64_t next_random(int64_t limit) {
  seed = (seed * 1103515245 + 12345) & 0x7fffffff;
  return (seed >> 8) % limit;
}

typedef struct { int64_t distance, node; } Item;
typedef struct { Item *items; int64_t size, capacity; } Heap;
typedef struct { int64_t target, weight; } Edge;
typedef struct { Edge *edges; int64_t count; } Node;

static void heap_push(Heap *heap, Item item) {
  if (heap->size == heap->capacity) {
    heap->capacity = 2 * heap->capacity + 8;
    heap->items = realloc(heap->items, heap->capacity * sizeof(Item));
  }
  Item *items = heap->items;
  int64_t hole = heap->size++;
  while (hole > 0) {
    int64_t parent = (hole - 1) / 2;
    if (items[parent].distance <= item.distance) break;
    items[hole] = items[parent];
    hole = parent;
  }
  items[hole] = item;
}

static Item heap_pop(Heap *heap) {
  int64_t size = --heap->size, hole = 0;
  Item *items = heap->items, top = items[0], item = items[size];
  while (2 * hole + 1 < size) {
    int64_t child = 2 * hole + 1;
    if (child + 1 < size && items[child + 1].distance < items[child].distance) child++;
    if (item.distance <= items[child].distance) break;
    items[hole] = items[child];
    hole = child;
  }
  items[hole] = item;
  return top;
}

static int64_t *distances(const Node *graph, int64_t nodes, int64_t source) {
  int64_t *best = malloc(nodes * sizeof *best);
  for (int64_t i = 0; i < nodes; i++) best[i] = FAR;
  best[source] = 0;
  Heap heap = {0};
  heap_push(&heap, (Item){0, source});
  while (heap.size > 0) {
    Item top = heap_pop(&heap);
    if (top.distance > best[top.node]) continue;
    Node node = graph[top.node];
    for (int64_t i = 0; i < node.count; i++) {
      Item next = {top.distance + node.edges[i].weight, node.edges[i].target};
      if (next.distance < best[next.node]) {
        best[next.node] = next.distance;
        heap_push(&heap, next);
      }
    }
  }
  free(heap.items);
  return best;
}

static void run(int64_t nodes) {
  Node *graph = malloc(nodes * sizeof *graph);
  for (int64_t i = 0; i < nodes; i++) {
    graph[i] = (Node){malloc(DEGREE * sizeof(Edge)), DEGREE};
    for (int64_t j = 0; j < DEGREE; j++) {
      graph[i].edges[j].target = next_random(nodes);
      graph[i].edges[j].weight = 1 + next_random(1000);
    }
  }
  int64_t reached = 0, total = 0;
  for (int64_t source = 0; source < SOURCES; source++) {
    int64_t *best = distances(graph, nodes, source);
    for (int64_t i = 0; i < nodes; i++) {
      if (best[i] < FAR) {
        reached++;
        total += best[i];
      }
    }
    free(best);
  }
  printf("reached %" PRId64 "\ntotal %" PRId64 "\n", reached, total);
  for (int64_t i = 0; i < nodes; i++) free(graph[i].edges);
  free(graph);
}

int main(int argc, char **argv) {
  if (argc != 2) {
    fputs("usage: dijkstra NODES\n", stderr);
    return 2;
  }
  run(atoll(argv[1]));
  return 0;
}

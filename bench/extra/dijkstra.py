"""A binary heap of tuples and arrays of edges: shortest paths from twenty nodes of a random graph."""

import sys

DEGREE = 6
SOURCES = 20
FAR = 1000000000

seed = 42


def random(limit):
    global seed
    seed = (seed * 1103515245 + 12345) & 0x7FFFFFFF
    return (seed >> 8) % limit


def heap_push(heap, item):
    """Written out, as in the other twins: heapq would measure C, and not the interpreter."""
    hole = len(heap)
    heap.append(item)
    while hole > 0:
        parent = (hole - 1) // 2
        if heap[parent][0] <= item[0]:
            break
        heap[hole] = heap[parent]
        hole = parent
    heap[hole] = item


def heap_pop(heap):
    top, item, size = heap[0], heap.pop(), len(heap)
    hole = 0
    while (child := 2 * hole + 1) < size:
        if child + 1 < size and heap[child + 1][0] < heap[child][0]:
            child += 1
        if item[0] <= heap[child][0]:
            break
        heap[hole] = heap[child]
        hole = child
    if size > 0:
        heap[hole] = item
    return top


def distances(graph, source):
    best, heap = [FAR] * len(graph), [(0, source)]
    best[source] = 0
    while heap:
        distance, node = heap_pop(heap)
        if distance > best[node]:
            continue
        for target, weight in graph[node]:
            if distance + weight < best[target]:
                best[target] = distance + weight
                heap_push(heap, (distance + weight, target))
    return best


def main(nodes):
    graph = [[(random(nodes), 1 + random(1000)) for _ in range(DEGREE)] for _ in range(nodes)]
    reached = total = 0
    for source in range(SOURCES):
        for distance in distances(graph, source):
            if distance < FAR:
                reached += 1
                total += distance
    print("reached", reached)
    print("total", total)


if __name__ == "__main__":
    main(int(sys.argv[1]))

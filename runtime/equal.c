/* `==` on values that nest to any depth. Generated code compares one pair of nodes, and comes back here
   for their children. */
#include "internal.h"

enum { DEEPEST_COMPARISON = 200 };

typedef struct {
  Comparison *compare;
  const void *left, *right;
} Pair;

bool brick_equal_nodes(Comparison *compare, const void *left, const void *right) {
  static Pair *put_off;
  static size_t depth, count, capacity;
  if (depth == DEEPEST_COMPARISON) { /* equal until shown otherwise */
    put_off = make_room(put_off, &capacity, count + 1, sizeof *put_off, 0);
    put_off[count++] = (Pair){compare, left, right};
    return true;
  }
  depth++;
  bool equal = compare(left, right) & 1;
  while (depth == 1 && count) {
    Pair next = put_off[--count];
    equal = equal && next.compare(next.left, next.right) & 1;
  }
  depth--;
  return equal;
}

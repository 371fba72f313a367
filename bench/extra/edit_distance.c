/* Dynamic programming in a table, with indexed strings: edit distances between random strands of DNA. */
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

enum { LENGTH = 200 };

static int64_t seed = 42;

static int64_t next_random(int64_t limit) {
  seed = (seed * 1103515245 + 12345) & 0x7fffffff;
  return (seed >> 8) % limit;
}

static int64_t least(int64_t a, int64_t b) { return b < a ? b : a; }

/* Fills the strand and gives its length. */
static int64_t random_strand(char *strand) {
  int64_t length = LENGTH - next_random(20);
  for (int64_t i = 0; i < length; i++) strand[i] = "ACGT"[next_random(4)];
  return length;
}

static int64_t table[LENGTH + 1][LENGTH + 1];

static int64_t distance(const char *a, int64_t a_length, const char *b, int64_t b_length) {
  for (int64_t i = 0; i <= a_length; i++) table[i][0] = i;
  for (int64_t j = 0; j <= b_length; j++) table[0][j] = j;
  for (int64_t i = 1; i <= a_length; i++) {
    int64_t *above = table[i - 1], *row = table[i];
    for (int64_t j = 1; j <= b_length; j++) {
      int64_t cost = a[i - 1] == b[j - 1] ? 0 : 1;
      row[j] = least(above[j - 1] + cost, least(above[j], row[j - 1]) + 1);
    }
  }
  return table[a_length][b_length];
}

static void run(int64_t pairs) {
  int64_t total = 0;
  for (int64_t i = 0; i < pairs; i++) {
    char a[LENGTH], b[LENGTH];
    int64_t a_length = random_strand(a), b_length = random_strand(b);
    total += distance(a, a_length, b, b_length);
  }
  printf("total %" PRId64 "\n", total);
}

int main(int argc, char **argv) {
  if (argc != 2) {
    fputs("usage: edit_distance PAIRS\n", stderr);
    return 2;
  }
  run(atoll(argv[1]));
  return 0;
}

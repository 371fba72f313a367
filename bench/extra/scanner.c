/* Building strings with `..=` and reading them a character at a time: a scanner for generated code. */
#include <inttypes.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static const char *const NAMES[] = {"x", "total", "index", "left_edge", "n2", "velocity"};
static const char SIGNS[] = "+-*/<";
enum { LINES = 500, LONGEST_LINE = 64 };

static int64_t seed = 42;

static int64_t next_random(int64_t limit) {
  seed = (seed * 1103515245 + 12345) & 0x7fffffff;
  return (seed >> 8) % limit;
}

typedef struct { int64_t sum, totals, signs; } Tally;

static char *generate(void) {
  char *text = malloc(LINES * LONGEST_LINE), *end = text;
  for (int i = 0; i < LINES; i++) {
    const char *target = NAMES[next_random(6)];
    int64_t number = next_random(10000);
    char sign = SIGNS[next_random(5)];
    end += snprintf(end, LONGEST_LINE, "%s = (%" PRId64 " %c %s)\n", target, number, sign, NAMES[next_random(6)]);
  }
  return text;
}

static bool is_digit(char c) { return c >= '0' && c <= '9'; }
static bool is_letter(char c) { return (c >= 'a' && c <= 'z') || c == '_'; }

static void scan(const char *at, Tally *tally) {
  while (*at) {
    if (is_digit(*at)) {
      int64_t value = 0;
      while (is_digit(*at)) value = value * 10 + *at++ - '0';
      tally->sum += value;
    } else if (is_letter(*at)) {
      const char *start = at;
      while (is_letter(*at) || is_digit(*at)) at++;
      if (at - start == 5 && memcmp(start, "total", 5) == 0) tally->totals++;
    } else {
      if (*at != ' ' && *at != '\n') tally->signs++;
      at++;
    }
  }
}

static void run(int64_t pages) {
  Tally tally = {0};
  for (int64_t i = 0; i < pages; i++) {
    char *text = generate();
    scan(text, &tally);
    free(text);
  }
  printf("sum %" PRId64 ", totals %" PRId64 ", signs %" PRId64 "\n", tally.sum, tally.totals, tally.signs);
}

int main(int argc, char **argv) {
  if (argc != 2) {
    fputs("usage: scanner PAGES\n", stderr);
    return 2;
  }
  run(atoll(argv[1]));
  return 0;
}

/* The library's sort with a comparison function: records ordered by one field, then by two others. */
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

static int64_t seed = 42;

static int64_t next_random(int64_t limit) {
  seed = (seed * 1103515245 + 12345) & 0x7fffffff;
  return (seed >> 8) % limit;
}

typedef struct { int64_t id, age; double score; } Person;

/* qsort need not be stable, so ties go by id. */
static int by_score(const void *left, const void *right) {
  const Person *a = left, *b = right;
  if (a->score != b->score) return a->score > b->score ? -1 : 1;
  return (a->id > b->id) - (a->id < b->id);
}

static int by_age(const void *left, const void *right) {
  const Person *a = left, *b = right;
  if (a->age != b->age) return a->age < b->age ? -1 : 1;
  return (a->id < b->id) - (a->id > b->id);
}

static int64_t checksum(const Person *people, int64_t count) {
  int64_t sum = 0;
  for (int64_t i = 0; i < count; i++) sum = (sum * 31 + people[i].id) % 1000000007;
  return sum;
}

static void run(int64_t count) {
  Person *people = malloc(count * sizeof *people);
  for (int64_t id = 0; id < count; id++) {
    people[id].id = id;
    people[id].age = next_random(90);
    people[id].score = next_random(100000) / 8.0;
  }
  qsort(people, count, sizeof *people, by_score);
  printf("by score %" PRId64 "\n", checksum(people, count));
  qsort(people, count, sizeof *people, by_age);
  printf("by age %" PRId64 "\n", checksum(people, count));
  free(people);
}

int main(int argc, char **argv) {
  if (argc != 2) {
    fputs("usage: sort_records COUNT\n", stderr);
    return 2;
  }
  run(atoll(argv[1]));
  return 0;
}

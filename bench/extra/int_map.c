/* A hash map with int keys, under lookups, insertions and removals: balances of scattered accounts. */
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

enum { ACCOUNTS = 100000 };

static int64_t seed = 42;

static int64_t next_random(int64_t limit) {
  seed = (seed * 1103515245 + 12345) & 0x7fffffff;
  return (seed >> 8) % limit;
}

/* A hash map in insertion order. Each slot is 0 or an index into `entries` plus 1. */
typedef struct { int64_t key, value, live; } Entry;
typedef struct { Entry *entries; int64_t *slots, used, size, slot_count; } Map;

static uint64_t hash(uint64_t key) {
  key *= 0x9e3779b97f4a7c15;
  return key ^ key >> 32;
}

static int64_t *find_slot(const Map *map, int64_t key) {
  for (uint64_t i = hash(key);; i++) {
    int64_t *slot = &map->slots[i & (map->slot_count - 1)];
    if (!*slot) return slot;
    const Entry *entry = &map->entries[*slot - 1];
    if (entry->key == key && entry->live) return slot;
  }
}

/* Drops the removed entries, and makes room for more. */
static void rebuild(Map *map) {
  for (map->slot_count = 8; map->slot_count < 3 * map->size;) map->slot_count *= 2;
  free(map->slots);
  map->slots = calloc(map->slot_count, sizeof *map->slots);
  int64_t kept = 0;
  for (int64_t i = 0; i < map->used; i++) {
    if (!map->entries[i].live) continue;
    int64_t *slot = find_slot(map, map->entries[i].key);
    map->entries[kept] = map->entries[i];
    *slot = ++kept;
  }
  map->used = kept;
  map->entries = realloc(map->entries, map->slot_count / 2 * sizeof *map->entries);
}

static Entry *find(const Map *map, int64_t key) {
  int64_t slot = *find_slot(map, key);
  return slot ? &map->entries[slot - 1] : NULL;
}

/* The value of a key, which starts at 0. */
static int64_t *value_of(Map *map, int64_t key) {
  if (2 * map->used == map->slot_count) rebuild(map);
  int64_t *slot = find_slot(map, key);
  if (!*slot) {
    map->entries[map->used] = (Entry){key, 0, 1};
    *slot = ++map->used;
    map->size++;
  }
  return &map->entries[*slot - 1].value;
}

static int64_t random_account(void) { return next_random(ACCOUNTS) * 7919; }

static void run(int64_t steps) {
  Map balances = {0};
  int64_t seen = 0, held = 0;
  for (int64_t step = 0; step < steps; step++) {
    *value_of(&balances, random_account()) += step % 100;
    Entry *entry = find(&balances, random_account());
    if (entry) seen += entry->value;
    if (step % 8 == 0 && (entry = find(&balances, random_account()))) {
      entry->live = 0;
      balances.size--;
    }
  }
  for (int64_t i = 0; i < balances.used; i++) {
    if (balances.entries[i].live) held += balances.entries[i].value;
  }
  printf("open %" PRId64 "\nheld %" PRId64 "\nseen %" PRId64 "\n", balances.size, held, seen);
  free(balances.entries);
  free(balances.slots);
}

int main(int argc, char **argv) {
  if (argc != 2) {
    fputs("usage: int_map STEPS\n", stderr);
    return 2;
  }
  run(atoll(argv[1]));
  return 0;
}

/* Pages: taking them from the system, finding free runs of them, and giving them back. */
#include <stdio.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <unistd.h>

#include "heap.h"

enum { HUGE_PAGE = 2 << 20, HUGE_PAGES_FROM = 256 << 20, SPARE_BYTES = 32 << 20 };

/* For each logarithm of a run's length, where the search for one goes on. Pages are freed only by a
   collection, so between two no page is searched twice for the same kind of run. */
static size_t search_from[64];

static char *reserve(size_t size) {
  char *start = mmap(NULL, size, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
  return start == MAP_FAILED ? NULL : start;
}

static size_t address_limit(void) {
  struct rlimit addresses, data;
  if (getrlimit(RLIMIT_AS, &addresses) || getrlimit(RLIMIT_DATA, &data)) return SIZE_MAX;
  return addresses.rlim_cur < data.rlim_cur ? addresses.rlim_cur : data.rlim_cur;
}

static size_t number_in_file(const char *path, const char *format) {
  size_t number = 0;
  char line[128];
  FILE *file = fopen(path, "r");
  if (!file) return 0;
  while (fgets(line, sizeof line, file) && sscanf(line, format, &number) != 1) continue;
  fclose(file);
  return number;
}

/* The heap must stop short of where the system would kill the process. */
static size_t memory_limit(void) {
  const char *chosen = getenv("BRICK_HEAP_LIMIT");
  size_t megabytes = chosen ? strtoull(chosen, NULL, 10) : 0;
  if (megabytes > 0 && megabytes < 1 << 24) return megabytes << 20;
  size_t least = (size_t)sysconf(_SC_PHYS_PAGES) * (size_t)sysconf(_SC_PAGESIZE);
  size_t others[] = {
      number_in_file("/proc/meminfo", "MemAvailable: %zu") * 1024,
      number_in_file("/sys/fs/cgroup/memory.max", "%zu"),
      number_in_file("/sys/fs/cgroup/memory/memory.limit_in_bytes", "%zu"),
  };
  for (size_t i = 0; i < sizeof others / sizeof *others; i++) {
    if (others[i] && others[i] < least) least = others[i];
  }
  return least / 4 * 3;
}

static bool start_heap(void) {
  const char *stress = getenv("BRICK_GC_STRESS");
  heap.stress = stress ? strtoull(stress, NULL, 10) : 0;
  heap.allowance = LEAST_ALLOWANCE;
  heap.page_limit = memory_limit() / PAGE_BYTES;
  /* Addresses cost nothing until they are used, and having more lets large arrays pass each other. */
  for (size_t count = 2 * heap.page_limit; count > 0; count = count * 3 / 4) {
    size_t table = count * sizeof(Page), size = table + count * PAGE_BYTES + 2 * HUGE_PAGE;
    char *start = size <= address_limit() / 5 * 3 ? reserve(size) : NULL; /* the stack and malloc need some */
    if (!start) continue;
    heap.pages = (Page *)(void *)start;
    heap.start = start + table + (-(uintptr_t)(start + table) & (HUGE_PAGE - 1));
    heap.page_count = count;
#ifdef MADV_HUGEPAGE
    /* A virtual machine may have to fetch each huge page from its host, which only a large heap repays. */
    if (count * PAGE_BYTES > HUGE_PAGES_FROM) {
      madvise(heap.start + HUGE_PAGES_FROM, count * PAGE_BYTES - HUGE_PAGES_FROM, MADV_HUGEPAGE);
    }
#endif
    return true;
  }
  return false;
}

/* The first of so many free pages in a row, or null. The caller gives each its type. */
static Page *take_pages(size_t count) {
  if (count > heap.page_limit - heap.pages_in_use) return NULL;
  size_t *from = &search_from[63 - __builtin_clzll(count)];
  /* Page 0 stays empty: the runtime leaves its address on the stack, where it would keep a cell alive. */
  size_t first = *from ? *from : 1, end = first;
  for (; end - first < count; end++) {
    if (end >= heap.page_count) return NULL;
    if (heap.pages[end].type) first = end + 1;
  }
  *from = end;
  heap.pages_in_use += count;
  if (end * PAGE_BYTES > heap.extent) heap.extent = end * PAGE_BYTES;
  return &heap.pages[first];
}

static void free_pages(Page *first, size_t count) {
  for (size_t i = 0; i < count; i++) {
    first[i].type = NULL;
    first[i].is_dirty = true;
  }
  heap.pages_in_use -= count;
}

/* After a collection: keep the free pages that will soon be needed, and give the system the others. */
static void release_spare_pages(void) {
  memset(search_from, 0, sizeof search_from);
  size_t keep = (2 * heap.allowance + SPARE_BYTES) / PAGE_BYTES, used = heap.extent / PAGE_BYTES, run = 0;
  for (size_t i = 0; i <= used; i++) {
    bool is_spare = i < used && !heap.pages[i].type && heap.pages[i].is_dirty;
    if (is_spare && keep) {
      keep--;
    } else if (is_spare) {
      heap.pages[i].is_dirty = false;
      run++;
    } else if (run) {
      madvise(heap.start + (i - run) * PAGE_BYTES, run * PAGE_BYTES, MADV_DONTNEED);
      run = 0;
    }
  }
}

static void *make_room(void *items, size_t *capacity, size_t count, size_t size, Place place) {
  if (count <= *capacity) return items;
  *capacity = count > 2 * *capacity ? count + 64 : 2 * *capacity;
  /* The heap leaves a quarter of the memory for all else. */
  bool is_sane = *capacity < (heap.page_limit / 4 * PAGE_BYTES + SPARE_BYTES) / size;
  if (!is_sane || !(items = realloc(items, *capacity * size))) out_of_memory(place);
  return items;
}

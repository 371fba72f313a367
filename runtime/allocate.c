/* Allocation: a pool bumps a pointer through a run of free cells, then looks for the next run. */
#include "heap.h"

enum { SIZE_CLASSES = 8 + 4 * (PAGE_BITS - 8) }; /* up to LARGEST_CELL */

/* Sizes step by 16 bytes up to 128, and from there by a quarter of the last power of two. */
static inline unsigned size_class(size_t size, size_t *rounded) {
  size_t last = size ? size - 1 : 0;
  unsigned step = last < 128 ? 4 : 61 - (unsigned)__builtin_clzll(last);
  *rounded = ((last >> step) + 1) << step;
  return (unsigned)(last >> step) + 4 * (step - 4);
}

static bool collection_is_due(size_t size) {
  static size_t allocations;
  return heap.stress ? ++allocations % heap.stress == 0 : heap.allocated + size > heap.allowance;
}

static Page *new_pages(size_t count, const TypeTable *type, Place place) {
  Page *first = take_pages(count);
  if (!first) {
    collect(place);
    /* With hardly anything free, the program would do little but collect. */
    first = heap.pages_in_use < heap.page_limit / 16 * 15 ? take_pages(count) : NULL;
    if (!first) out_of_memory(place);
  }
  *first = (Page){.type = type, .cell_count = 1, .is_dirty = first->is_dirty};
  for (size_t i = 1; i < count; i++) {
    first[i].type = type;
    first[i].distance = (uint32_t)i;
  }
  return first;
}

/* The first cell from this one on whose mark is as wanted, or the count of cells. */
static size_t next_cell_with(const Page *page, size_t cell, bool marked) {
  while (cell < page->cell_count) {
    uint64_t hits = (marked ? page->marks[cell / 64] : ~page->marks[cell / 64]) >> cell % 64;
    if (hits) {
      cell += (size_t)__builtin_ctzll(hits);
      break;
    }
    cell = (cell | 63) + 1;
  }
  return cell < page->cell_count ? cell : page->cell_count;
}

static void add_page(Pool *pool, Place place) {
  Page *page = new_pages(1, pool->type, place);
  page->pool = pool;
  page->cell_size = pool->cell_size;
  page->cell_count = (uint32_t)(PAGE_BYTES / pool->cell_size);
  page->reciprocal = (uint32_t)(UINT32_MAX / pool->cell_size + 1);
  page->next = pool->pages;
  pool->pages = page;
  pool->next_cell = 0;
}

/* Finds the pool another run, and takes its first cell. */
static NOINLINE void *refill(Pool *pool, const TypeTable *type, size_t size, Place place) {
  if (!pool->type) {
    *pool = (Pool){.type = type, .cell_size = size, .next = heap.pools};
    heap.pools = pool;
  }
  if (collection_is_due(size)) collect(place);
  for (;;) {
    if (!pool->pages) add_page(pool, place);
    Page *page = pool->pages;
    size_t first = next_cell_with(page, pool->next_cell, false);
    if (first == page->cell_count) {
      pool->pages = page->next;
      pool->next_cell = 0;
      continue;
    }
    /* Under stress a run is one cell, so that every allocation comes here. */
    pool->next_cell = heap.stress ? first + 1 : next_cell_with(page, first, true);
    if (heap.stress) set_mark(page, first);
    char *cell = page_start(page) + first * size;
    pool->cursor = cell + size;
    pool->limit = page_start(page) + pool->next_cell * size;
    heap.allocated += (size_t)(pool->limit - cell);
    return cell;
  }
}

void *brick_refill(TypeTable *type, size_t size, Place place) { return refill(&type->objects, type, size, place); }

static NOINLINE void *allocate_large(TypeTable *type, size_t size, Place place) {
  if (size / PAGE_BYTES > heap.page_limit) out_of_memory(place);
  if (collection_is_due(size)) collect(place);
  Page *page = new_pages(pages_for(size), type, place);
  page->cell_size = size;
  if (heap.stress) set_mark(page, 0);
  heap.allocated += pages_for(size) * PAGE_BYTES;
  return page_start(page);
}

static inline void *allocate_items(TypeTable *type, size_t size, Place place) {
  if (size > LARGEST_CELL) return allocate_large(type, size, place);
  if (!type->arrays && !(type->arrays = calloc(SIZE_CLASSES, sizeof(Pool)))) out_of_memory(place);
  Pool *pool = &type->arrays[size_class(size, &size)];
  char *cell = pool->cursor;
  if ((uintptr_t)cell + size > (uintptr_t)pool->limit) return refill(pool, type, size, place);
  pool->cursor += size;
  return cell;
}

/* What a cell's last owner left in it would keep dead objects alive. */
static void clear_rest(char *cell, size_t from, size_t size) {
  if (size <= LARGEST_CELL) {
    size_class(size, &size);
    memset(cell + from, 0, size - from);
    return;
  }
  const Page *first = &heap.pages[(size_t)(cell - heap.start) / PAGE_BYTES];
  for (size_t end; from < size; from = end) { /* page by page, so as not to touch those that are new */
    end = (from / PAGE_BYTES + 1) * PAGE_BYTES;
    if (first[from / PAGE_BYTES].is_dirty) memset(cell + from, 0, end - from);
  }
}

/* Memory for `count` items, of which the caller will fill the first `filled`. */
static char *new_items(TypeTable *type, size_t count, size_t filled, Place place) {
  size_t size;
  if (__builtin_mul_overflow(count, type->size, &size)) out_of_memory(place);
  char *items = allocate_items(type, size, place);
  if (type->pointer_count) clear_rest(items, filled * type->size, size);
  return items;
}

void *brick_new_items(TypeTable *type, size_t count, Place place) { return new_items(type, count, count, place); }

void *brick_grow(TypeTable *type, const void *items, size_t count, size_t capacity, Place place) {
  char *grown = new_items(type, capacity, count, place);
  return count ? memcpy(grown, items, count * type->size) : grown;
}

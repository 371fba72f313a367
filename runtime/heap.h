/* The heap: one stretch of address space, cut into pages.

   A page holds equal cells of one type, or is part of one large cell. Nothing moves, and nothing is
   swept in advance: the marks of the last collection tell the allocator which cells are free. */
#ifndef BRICK_HEAP_H
#define BRICK_HEAP_H

#include "internal.h"

enum {
  PAGE_BITS = 13,
  PAGE_BYTES = 1 << PAGE_BITS,
  SMALLEST_CELL = 16,
  LARGEST_CELL = PAGE_BYTES / 2, /* of those that share a page */
  MARK_WORDS = PAGE_BYTES / SMALLEST_CELL / 64,
};

typedef struct Page {
  const TypeTable *type; /* null when the page is free */
  size_t cell_size;
  uint32_t reciprocal; /* 2^32 / cell_size, rounded up; 0 for a large cell */
  uint32_t cell_count;
  uint32_t distance; /* back to the first page of a large cell */
  bool is_dirty;     /* it has been freed, and the system has not taken it back since */
  Pool *pool;        /* null for a large cell */
  struct Page *next; /* in its pool */
  uint64_t marks[MARK_WORDS];
} Page;

static struct {
  char *start;
  size_t extent; /* in bytes: no page beyond has ever been used */
  Page *pages;
  size_t page_count, pages_in_use, page_limit;
  size_t allocated, allowance; /* bytes since the last collection, and before the next */
  Pool *pools;
  char *stack_base;
  size_t stress; /* collect at every so many allocations; 0 in normal use */
} heap;

static inline char *page_start(const Page *page) { return heap.start + (size_t)(page - heap.pages) * PAGE_BYTES; }
static inline size_t pages_for(size_t size) { return (size + PAGE_BYTES - 1) / PAGE_BYTES; }
static inline bool is_marked(const Page *page, size_t cell) { return page->marks[cell / 64] >> cell % 64 & 1; }
static inline void set_mark(Page *page, size_t cell) { page->marks[cell / 64] |= UINT64_C(1) << cell % 64; }

/* The page and number of the cell that holds this address. Null if there is none. */
static inline Page *find_cell(uintptr_t address, size_t *cell) {
  size_t offset = address - (uintptr_t)heap.start;
  if (offset >= heap.extent) return NULL;
  Page *page = &heap.pages[offset / PAGE_BYTES];
  if (!page->type) return NULL;
  if (page->distance) page -= page->distance;
  *cell = offset % PAGE_BYTES * page->reciprocal >> 32;
  return *cell < page->cell_count ? page : NULL;
}

/* pages.c */
static char *reserve(size_t size);
static size_t address_limit(void);
static bool start_heap(void);
static Page *take_pages(size_t count);
static void free_pages(Page *first, size_t count);
static void release_spare_pages(void);

/* allocate.c */
static inline void *allocate_items(TypeTable *type, size_t size, Place place);

/* collect.c */
enum { LEAST_ALLOWANCE = 4 << 20 };
static void collect(Place place);

#endif

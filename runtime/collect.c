/* The collector: it marks what the program can reach, and leaves the rest for the allocator to find.

   Any word of the stack and registers may be a pointer. In the heap, only the words that a type table
   names are followed. Even those are checked, since they may hold a constant's address or a small tag. */
#include "heap.h"

enum { POISON = 0xdb, SCAN_AT_ONCE = 4096 };

/* Marked memory whose pointers have yet to be followed. */
typedef struct {
  const char *start, *end;
  const TypeTable *type;
} Work;

static Work *work;
static size_t work_count, work_capacity;
static Place collecting_for;

static inline void add_work(const char *start, const char *end, const TypeTable *type) {
  if (work_count == work_capacity) work = make_room(work, &work_capacity, work_count + 1, sizeof *work, collecting_for);
  work[work_count++] = (Work){start, end, type};
}

static inline void mark(uintptr_t address) {
  size_t cell;
  Page *page = find_cell(address, &cell);
  if (!page || is_marked(page, cell)) return;
  set_mark(page, cell);
  if (page->type->pointer_count) {
    const char *start = page_start(page) + cell * page->cell_size;
    add_work(start, start + page->cell_size, page->type);
  }
}

void brick_mark(const void *pointer) { mark((uintptr_t)pointer); }

static void follow_pointers(void) {
  while (work_count) {
    Work next = work[--work_count];
    const TypeTable *type = next.type;
    if ((size_t)(next.end - next.start) > SCAN_AT_ONCE + type->size) { /* keeps the list of work short */
      const char *middle = next.start + (SCAN_AT_ONCE / type->size + 1) * type->size;
      add_work(middle, next.end, type);
      next.end = middle;
    }
    for (const char *item = next.start; item + type->size <= next.end; item += type->size) {
      for (size_t i = 0; i < type->pointer_count; i++) mark(word_at(item + type->pointer_offsets[i]));
    }
  }
}

static void mark_stack(const char *top) {
  for (const char *at = top; at < heap.stack_base; at += sizeof(uintptr_t)) {
    mark(word_at(at));
    /* An optimised loop may keep only the address just past an array. */
    size_t cell;
    Page *before = find_cell(word_at(at) - 1, &cell);
    if (before && before->pool != &before->type->objects) mark(word_at(at) - 1);
  }
}

static Page *next_page(Page *page) { return page + (page->type && !page->pool ? pages_for(page->cell_size) : 1); }

/* Under stress, a cell is marked when it is allocated. So `before` shows those that have just died. */
static void poison(const Page *page, const uint64_t *before) {
  for (size_t word = 0; word < MARK_WORDS; word++) {
    for (uint64_t dead = before[word] & ~page->marks[word]; dead; dead &= dead - 1) {
      size_t cell = word * 64 + (size_t)__builtin_ctzll(dead);
      memset(page_start(page) + cell * page->cell_size, POISON, page->cell_size);
    }
  }
}

/* Frees the page if it is empty, or offers it to its pool. Gives a measure of what it costs to keep. */
static size_t sort_out(Page *page) {
  size_t live = 0;
  for (size_t word = 0; word * 64 < page->cell_count; word++) {
    if (page->marks[word]) live += (size_t)__builtin_popcountll(page->marks[word]);
  }
  if (!live) {
    free_pages(page, (size_t)(next_page(page) - page));
    return 0;
  }
  if (page->pool && (page->cell_count - live) * 8 >= page->cell_count) {
    page->next = page->pool->pages;
    page->pool->pages = page;
  }
  /* Memory without pointers costs little to mark, so it earns the program little room. */
  return live * page->cell_size / (page->type->pointer_count ? 1 : 8);
}

/* Its own frame is no root. That of `collect`, just above, holds the registers. */
static NOINLINE void mark_and_sort_out(Place place) {
  static uint64_t(*before)[MARK_WORDS];
  static size_t before_capacity;
  collecting_for = place;
  forget_last_string();
  Page *end = heap.pages + heap.extent / PAGE_BYTES;
  if (heap.stress) before = make_room(before, &before_capacity, heap.extent / PAGE_BYTES, sizeof *before, place);

  for (Pool *pool = heap.pools; pool; pool = pool->next) {
    pool->cursor = pool->limit = NULL;
    pool->pages = NULL;
    pool->next_cell = 0;
  }
  for (Page *page = heap.pages; page < end; page = next_page(page)) {
    if (heap.stress) memcpy(before[page - heap.pages], page->marks, sizeof page->marks);
    if (page->type) memset(page->marks, 0, sizeof page->marks);
  }

  const char *top = __builtin_frame_address(0);
  size_t kept = (size_t)(heap.stack_base - top);
  mark_stack(top);
  brick_mark_globals();
  follow_pointers();

  for (Page *page = heap.pages, *next; page < end; page = next) {
    next = next_page(page);
    if (page->type && heap.stress) poison(page, before[page - heap.pages]);
    if (page->type) kept += sort_out(page);
  }
  /* The program may allocate about as much as the next collection will have to look at. */
  heap.allocated = 0;
  heap.allowance = LEAST_ALLOWANCE + kept;
  release_spare_pages();
}

/* Addresses that finished calls left below the stack would come to lie in the gaps of later frames. */
static NOINLINE void wipe_unused_stack(void) {
  volatile uintptr_t words[256];
  for (size_t i = 0; i < sizeof words / sizeof *words; i++) words[i] = 0;
}

static NOINLINE void collect(Place place) {
  __builtin_unwind_init(); /* saves every register in this frame; setjmp would scramble some */
  mark_and_sort_out(place);
  wipe_unused_stack();
}

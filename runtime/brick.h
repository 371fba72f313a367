/* What generated code and the runtime know of each other. brick/compiler/runtime.py is the other side. */
#ifndef BRICK_H
#define BRICK_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* Where in the user's code to report a failure: 16 bits of file, then 24 of line and 24 of column. */
typedef uint64_t Place;

/* A string is a view of code points that are all one byte wide, or all four. The same text may come in
   either width. Eight bytes past its end can always be read, though they mean nothing. */
typedef struct {
  const uint8_t *data;
  uint64_t extent; /* the length times four, plus NARROW or WIDE */
} String;

enum { NARROW = 0, WIDE = 2 }; /* the logarithm of the width */

/* A pool hands out cells of one size and type. Generated code bumps `cursor` while it stays in `limit`. */
typedef struct Pool {
  char *cursor, *limit;
  const struct TypeTable *type; /* null until the first allocation */
  size_t cell_size;
  struct Page *pages; /* those that may have free cells; the first is being swept */
  size_t next_cell;
  struct Pool *next;
} Pool;

/* Describes an object, or one item of an array. Objects have no header for this: their page names it. */
typedef struct TypeTable {
  Pool objects;
  Pool *arrays; /* one for each class of size */
  size_t size, pointer_count, pointer_offsets[];
} TypeTable;

/* Generated code defines these. */
void brick_main(void);
void brick_mark_globals(void);
extern const char *const brick_paths[];

/* start.c */
extern char *brick_stack_limit;
_Noreturn void brick_fail(const char *message, Place place);
_Noreturn void brick_fail_bounds(int64_t index, int64_t length, Place place);
_Noreturn void brick_panic(String why, Place place);
_Noreturn void brick_exit(int64_t status);
int64_t brick_argument_count(void);
String brick_argument(int64_t index, Place place);
double brick_clock(void);

/* allocate.c and collect.c. New memory holds rubbish, and a pointer may point anywhere into its cell. */
void *brick_refill(TypeTable *type, size_t size, Place place);
void *brick_new_items(TypeTable *type, size_t count, Place place);
void *brick_grow(TypeTable *type, const void *items, size_t count, size_t capacity, Place place);
void brick_mark(const void *pointer);

/* equal.c */
typedef uint8_t Comparison(const void *left, const void *right); /* only its lowest bit counts */
bool brick_equal_nodes(Comparison *compare, const void *left, const void *right);

/* strings.c */
typedef struct {
  uint8_t *end, *limit;
} LastString;
extern LastString brick_last_string; /* the one that was joined last, which is likely to be added to next */
bool brick_same_text(String left, String right);
int64_t brick_compare_text(String left, String right);
uint64_t brick_hash_text(String text);
int64_t brick_find(String text, String part, int64_t from);
String brick_concat(String left, String right, Place place);
String brick_concat_all(const String *parts, size_t count, Place place);
String brick_join(const String *parts, size_t count, String separator, Place place);
String brick_copy_text(String text, Place place);
String brick_upper(String text, Place place);
String brick_lower(String text, Place place);
String brick_repeat(String text, size_t times, Place place);
String brick_chr(int64_t code, Place place);

/* numbers.c */
String brick_int_text(int64_t number, Place place);
String brick_float_text(double number, Place place);
String brick_fixed(double number, int64_t digits, Place place);
double brick_to_float(String text, Place place);

/* show.c: `brick_shown` gives all that was shown since it was last called. */
void brick_show_text(String text, Place place);
void brick_show_quoted(String text, Place place);
void brick_show_int(int64_t number, Place place);
void brick_show_float(double number, Place place);
bool brick_show_enter(const void *reference, Place place);
void brick_show_leave(void);
String brick_shown(Place place);

/* output.c */
void brick_write(String text);
void brick_write_error(String text);
void brick_write_file(String path, String text, Place place);

/* input.c */
String brick_read_line(Place place);
String brick_read_all(Place place);
String brick_read_file(String path, Place place);
String brick_file_error(Place place);

#endif

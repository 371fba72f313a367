/* Gathers the text of `str`, while generated code walks the value. */
#include "internal.h"

static uint32_t *shown;
static size_t shown_length, shown_capacity;

void brick_show_text(String text, Place place) {
  shown = make_room(shown, &shown_capacity, shown_length + length_of(text) + 1, sizeof *shown, place);
  copy_codes((uint8_t *)(shown + shown_length), WIDE, text);
  shown_length += length_of(text);
}

void brick_show_quoted(String text, Place place) {
  static const char escapes[128] = {['\n'] = 'n', ['\t'] = 't', ['\r'] = 'r', [0] = '0', ['\\'] = '\\', ['"'] = '"'};
  shown = make_room(shown, &shown_capacity, shown_length + 2 * length_of(text) + 2, sizeof *shown, place);
  shown[shown_length++] = '"';
  for (size_t i = 0; i < length_of(text); i++) {
    uint32_t code = code_at(text, i), escape = code < 128 ? (uint32_t)escapes[code] : 0;
    if (escape) shown[shown_length++] = '\\';
    shown[shown_length++] = escape ? escape : code;
  }
  shown[shown_length++] = '"';
}

void brick_show_int(int64_t number, Place place) {
  char text[NUMBER_TEXT_SIZE];
  brick_show_text(format_int(number, text), place);
}

void brick_show_float(double number, Place place) {
  char text[NUMBER_TEXT_SIZE];
  brick_show_text(format_float(number, text), place);
}

String brick_shown(Place place) {
  String text = brick_copy_text(string_at(shown, shown_length, WIDE), place);
  shown_length = 0;
  return text;
}

/* The references that are being written: a stack, whose entries are also chained from hash buckets. */

enum { BUCKET_BITS = 16 };

static struct Open {
  const void *reference;
  size_t below; /* the next entry in its bucket, counting from 1 */
} *open_stack;
static size_t open_count, open_capacity, open_buckets[1 << BUCKET_BITS];

static size_t *bucket_of(const void *reference) {
  return &open_buckets[(uintptr_t)reference * UINT64_C(0x9e3779b97f4a7c15) >> (64 - BUCKET_BITS)];
}

/* False if the reference is being written already. */
bool brick_show_enter(const void *reference, Place place) {
  size_t *bucket = bucket_of(reference);
  for (size_t entry = *bucket; entry; entry = open_stack[entry - 1].below) {
    if (open_stack[entry - 1].reference == reference) return false;
  }
  open_stack = make_room(open_stack, &open_capacity, open_count + 1, sizeof *open_stack, place);
  open_stack[open_count++] = (struct Open){reference, *bucket};
  *bucket = open_count;
  return true;
}

void brick_show_leave(void) {
  struct Open last = open_stack[--open_count];
  *bucket_of(last.reference) = last.below;
}

/* What the parts of the runtime know of each other. */
#ifndef BRICK_INTERNAL_H
#define BRICK_INTERNAL_H

#include <stdlib.h>
#include <string.h>

#include "brick.h"

#define NOINLINE __attribute__((noinline))

static inline uint64_t word_at(const void *address) {
  uint64_t word;
  memcpy(&word, address, sizeof word);
  return word;
}

/* Strings */

static inline size_t length_of(String text) { return text.extent >> 2; }
static inline unsigned width_of(String text) { return text.extent & WIDE; }

static inline String string_at(const void *data, size_t length, unsigned width) {
  return (String){data, length << 2 | width};
}

static inline uint32_t code_at(String text, size_t index) {
  return width_of(text) ? ((const uint32_t *)(const void *)text.data)[index] : text.data[index];
}

static inline void set_code(uint8_t *data, unsigned width, size_t index, uint32_t code) {
  if (width) ((uint32_t *)(void *)data)[index] = code;
  else data[index] = (uint8_t)code;
}

static void forget_last_string(void);
static String new_string(size_t length, unsigned width, uint8_t **data, Place place);
static void copy_codes(uint8_t *target, unsigned width, String text);
static String from_utf8(const void *bytes, size_t size, Place place);
static char *to_utf8(String text, Place place); /* the caller frees it */

enum { NUMBER_TEXT_SIZE = 48 };
static String format_int(int64_t number, char text[NUMBER_TEXT_SIZE]);
static String format_float(double number, char text[NUMBER_TEXT_SIZE]);

/* Input and output */

static int file_errno; /* why the last file could not be read or written, or 0 */
static void start_output(void);
static void flush_output(void);
static void wait_for(int descriptor, short event);

/* Memory that the runtime owns */

_Noreturn static void out_of_memory(Place place);
/* Gives `items` room for `count` of this size, doubling `*capacity` as needed. */
static void *make_room(void *items, size_t *capacity, size_t count, size_t size, Place place);

#endif

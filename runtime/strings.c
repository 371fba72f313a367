/* Operations on strings. */
#include "heap.h"

/* A string that is at least this many bytes long is worth appending to in place. */
enum { SHORTEST_BUFFER = 64 };

/* What `..` makes. Strings are views of its start, so adding to its end changes none of them. */
typedef struct {
  size_t used; /* out of date while it holds the last string */
  uint8_t data[];
} Buffer;

static TypeTable bytes_type = {.size = 1}, buffer_type = {.size = 1};

static const uint8_t no_text[8] __attribute__((aligned(8)));

static inline size_t size_of(String text) { return length_of(text) << width_of(text); }

static inline String new_string(size_t length, unsigned width, uint8_t **data, Place place) {
  if (length >> 48) out_of_memory(place);
  *data = allocate_items(&bytes_type, length << width, place);
  return string_at(*data, length, width);
}

/* Most strings are too short for a call of memcpy to pay. */
static inline void copy_bytes(uint8_t *target, const uint8_t *source, size_t size) {
  if (size > 16) {
    memcpy(target, source, size);
  } else if (size >= 8) {
    memcpy(target, source, 8);
    memcpy(target + size - 8, source + size - 8, 8);
  } else if (size >= 4) {
    memcpy(target, source, 4);
    memcpy(target + size - 4, source + size - 4, 4);
  } else if (size) {
    target[0] = source[0];
    target[size / 2] = source[size / 2];
    target[size - 1] = source[size - 1];
  }
}

static NOINLINE void change_width(uint8_t *target, unsigned width, String text) {
  for (size_t i = 0; i < length_of(text); i++) set_code(target, width, i, code_at(text, i));
}

static inline void copy_codes(uint8_t *target, unsigned width, String text) {
  if (width == width_of(text)) copy_bytes(target, text.data, size_of(text));
  else change_width(target, width, text);
}

String brick_copy_text(String text, Place place) {
  uint32_t all = 0;
  for (size_t i = 0; width_of(text) && i < length_of(text); i++) all |= code_at(text, i);
  uint8_t *data;
  String copy = new_string(length_of(text), all > 0xff ? WIDE : NARROW, &data, place);
  copy_codes(data, width_of(copy), text);
  return copy;
}

String brick_chr(int64_t code, Place place) {
  uint32_t wide = (uint32_t)code;
  return brick_copy_text(string_at(&wide, 1, WIDE), place);
}

/* Comparing and searching */

/* The first `size` bytes, up to seven, of a word that was loaded on a little-endian machine. */
static inline uint64_t first_bytes(uint64_t word, size_t size) { return word & ((UINT64_C(1) << 8 * size) - 1); }

int64_t brick_compare_text(String left, String right) {
  size_t shared = length_of(left) < length_of(right) ? length_of(left) : length_of(right), at = 0;
  if (!width_of(left) && !width_of(right)) {
    for (; at < shared; at += 8) {
      uint64_t difference = word_at(left.data + at) ^ word_at(right.data + at);
      if (!difference) continue;
      at += (size_t)__builtin_ctzll(difference) / 8;
      break;
    }
  } else {
    while (at < shared && code_at(left, at) == code_at(right, at)) at++;
  }
  if (at < shared) return (int64_t)code_at(left, at) - code_at(right, at);
  return (int64_t)length_of(left) - (int64_t)length_of(right);
}

/* For strings of the same length. */
bool brick_same_text(String left, String right) {
  if (left.extent != right.extent) return brick_compare_text(left, right) == 0;
  size_t size = size_of(left), at = 0;
  if (size > 32) return memcmp(left.data, right.data, size) == 0;
  for (; size - at >= 8; at += 8) {
    if (word_at(left.data + at) != word_at(right.data + at)) return false;
  }
  return !first_bytes(word_at(left.data + at) ^ word_at(right.data + at), size - at);
}

static inline uint64_t mix(uint64_t word) {
  __extension__ unsigned __int128 product = (unsigned __int128)word * UINT64_C(0x9e3779b97f4a7c15);
  return (uint64_t)product ^ (uint64_t)(product >> 64);
}

/* Gives what `brick_hash_text` would for the narrow form of this text, if it has one. */
static NOINLINE uint64_t hash_wide_text(String text) {
  uint64_t hash = length_of(text) << 56, word = 0, high_bits = 0;
  for (size_t i = 0; i < length_of(text); i++) {
    word |= (uint64_t)(code_at(text, i) & 0xff) << i % 8 * 8;
    high_bits = mix(high_bits + (code_at(text, i) >> 8));
    if (i % 8 == 7) {
      hash = mix(hash ^ word);
      word = 0;
    }
  }
  return mix(hash ^ word) ^ high_bits;
}

uint64_t brick_hash_text(String text) {
  if (width_of(text)) return hash_wide_text(text);
  size_t size = length_of(text), at = 0;
  uint64_t hash = size << 56;
  for (; size - at >= 8; at += 8) hash = mix(hash ^ word_at(text.data + at));
  return mix(hash ^ first_bytes(word_at(text.data + at), size - at));
}

int64_t brick_find(String text, String part, int64_t from) {
  size_t at = (size_t)from, length = length_of(part);
  if (length > length_of(text) - at) return -1;
  if (!length) return from;
  if (!width_of(text) && !width_of(part)) {
    const uint8_t *rest = text.data + at;
    size_t size = length_of(text) - at;
    const uint8_t *found = length == 1 ? memchr(rest, *part.data, size) : memmem(rest, size, part.data, length);
    return found ? found - text.data : -1;
  }
  for (; at + length <= length_of(text); at++) {
    if (code_at(text, at) != code_at(part, 0) || code_at(text, at + length - 1) != code_at(part, length - 1)) continue;
    String here = string_at(text.data + (at << width_of(text)), length, width_of(text));
    if (brick_same_text(here, part)) return (int64_t)at;
  }
  return -1;
}

/* Joining */

LastString brick_last_string;
/* Where that string lies, if it is long. A short one can grow only for as long as it is the last. */
static Buffer *last_buffer;

static inline void forget_last_string(void) {
  if (last_buffer) last_buffer->used = (size_t)(brick_last_string.end - last_buffer->data);
  last_buffer = NULL;
  brick_last_string = (LastString){0};
}

static inline uint8_t *remember(uint8_t *data, size_t size, unsigned width, uint8_t *limit, Buffer *buffer) {
  forget_last_string();
  brick_last_string = (LastString){data + size, width ? data + size : limit};
  last_buffer = buffer;
  return data;
}

/* A long string that starts as `first`, and whose rest the caller writes. If `first` is the end of a
   buffer, it grows there, or moves to one with twice the room: so `..=` in a loop takes linear time. */
static uint8_t *extend(String first, size_t length, unsigned width, Place place) {
  if (length >> 48) out_of_memory(place);
  size_t size = length << width, room = size, cell;
  forget_last_string();
  Page *page = find_cell((uintptr_t)first.data, &cell);
  if (page && page->type == &buffer_type && width == width_of(first) && length_of(first)) {
    Buffer *buffer = (Buffer *)(void *)(page_start(page) + cell * page->cell_size);
    size_t start = (size_t)(first.data - buffer->data);
    if (start + size_of(first) == buffer->used) {
      if (sizeof(Buffer) + start + size <= page->cell_size) {
        return remember(buffer->data + start, size, width, (uint8_t *)buffer + page->cell_size, buffer);
      }
      room = size + size_of(first);
    }
  }
  Buffer *buffer = allocate_items(&buffer_type, sizeof(Buffer) + room, place);
  copy_codes(buffer->data, width, first);
  return remember(buffer->data, size, width, buffer->data + room, buffer);
}

static inline uint8_t *starting_with(String first, size_t length, unsigned width, Place place) {
  if (length << width >= SHORTEST_BUFFER) return extend(first, length, width, place);
  size_t room = (length << width | (SMALLEST_CELL - 1)) + 1;
  uint8_t *data = allocate_items(&bytes_type, room, place);
  copy_codes(data, width, first);
  return remember(data, length << width, width, data + room, NULL);
}

static NOINLINE String join_two(String left, String right, Place place) {
  if (!length_of(left) || !length_of(right)) return length_of(left) ? left : right;
  size_t length = length_of(left) + length_of(right);
  unsigned width = width_of(left) | width_of(right);
  uint8_t *data = starting_with(left, length, width, place);
  copy_codes(data + (length_of(left) << width), width, right);
  return string_at(data, length, width);
}

String brick_concat(String left, String right, Place place) {
  LastString *last = &brick_last_string;
  size_t size = length_of(right);
  bool ends_the_last = left.data + length_of(left) == last->end && !width_of(left) && !width_of(right);
  if (!ends_the_last || size > 16 || size > (size_t)(last->limit - last->end)) return join_two(left, right, place);
  copy_bytes(last->end, right.data, size);
  last->end += size;
  return string_at(left.data, length_of(left) + size, NARROW);
}

String brick_join(const String *parts, size_t count, String separator, Place place) {
  if (count < 2) return count ? parts[0] : string_at(no_text, 0, NARROW);
  size_t length = length_of(parts[0]);
  unsigned width = width_of(parts[0]) | width_of(separator);
  for (size_t i = 1; i < count; i++) {
    length += length_of(separator) + length_of(parts[i]);
    width |= width_of(parts[i]);
    if (length >> 48) out_of_memory(place);
  }
  uint8_t *data = starting_with(parts[0], length, width, place), *end = data + (length_of(parts[0]) << width);
  for (size_t i = 1; i < count; i++) {
    copy_codes(end, width, separator);
    end += length_of(separator) << width;
    copy_codes(end, width, parts[i]);
    end += length_of(parts[i]) << width;
  }
  return string_at(data, length, width);
}

String brick_concat_all(const String *parts, size_t count, Place place) {
  return brick_join(parts, count, string_at(no_text, 0, NARROW), place);
}

String brick_repeat(String text, size_t times, Place place) {
  size_t length;
  if (__builtin_mul_overflow(length_of(text), times, &length)) out_of_memory(place);
  uint8_t *data;
  String result = new_string(length, width_of(text), &data, place);
  if (length) copy_bytes(data, text.data, size_of(text));
  for (size_t done = size_of(text), size = size_of(result); done < size; done *= 2) {
    copy_bytes(data + done, data, done < size - done ? done : size - done);
  }
  return result;
}

/* Changes the case of the ASCII letters from `first` on. */
static inline String flip_case(String text, uint32_t first, Place place) {
  const uint64_t ones = UINT64_MAX / 0xff;
  uint8_t *data;
  String result = new_string(length_of(text), width_of(text), &data, place);
  for (size_t i = 0; width_of(text) && i < length_of(text); i++) {
    set_code(data, WIDE, i, code_at(text, i) ^ (code_at(text, i) - first < 26 ? 0x20 : 0));
  }
  /* Eight at a time: cells are whole words. The top bit of each byte says whether it is such a letter. */
  for (size_t i = 0; !width_of(text) && i < length_of(text); i += 8) {
    uint64_t word = word_at(text.data + i), low = word & 0x7f * ones;
    uint64_t letters = (low + (0x80 - first) * ones) & ~(low + (0x80 - first - 26) * ones) & ~word & 0x80 * ones;
    word ^= letters >> 2;
    memcpy(data + i, &word, sizeof word);
  }
  return result;
}

String brick_upper(String text, Place place) { return flip_case(text, 'a', place); }
String brick_lower(String text, Place place) { return flip_case(text, 'A', place); }

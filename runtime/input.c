/* Reading UTF-8 into strings. */
#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <unistd.h>

#include "heap.h"

enum { REPLACEMENT = 0xfffd, READ_BYTES = 1 << 16 };

/* Decodes one character and steps over it. Like Python, it replaces the longest bad start by one U+FFFD. */
static uint32_t decode_one(const uint8_t **at, const uint8_t *end) {
  uint32_t lead = *(*at)++;
  if (lead < 0x80) return lead;
  if (lead < 0xc2 || lead > 0xf4) return REPLACEMENT;
  unsigned more = lead < 0xe0 ? 1 : lead < 0xf0 ? 2 : 3;
  /* The range of the second byte rules out long forms, surrogates, and what is past U+10FFFF. */
  unsigned low = lead == 0xe0 ? 0xa0 : lead == 0xf0 ? 0x90 : 0x80;
  unsigned high = lead == 0xed ? 0x9f : lead == 0xf4 ? 0x8f : 0xbf;
  uint32_t code = lead & 0x3fu >> more;
  for (; more; more--, low = 0x80, high = 0xbf) {
    if (*at == end || **at < low || **at > high) return REPLACEMENT;
    code = code << 6 | (*(*at)++ & 0x3f);
  }
  return code;
}

static String from_utf8(const void *bytes, size_t size, Place place) {
  const uint8_t *start = bytes, *end = start + size;
  uint64_t top_bits = 0;
  for (size_t i = 0; i < size / 8; i++) top_bits |= word_at(start + 8 * i);
  for (size_t i = size / 8 * 8; i < size; i++) top_bits |= start[i];
  if (!(top_bits & UINT64_C(0x8080808080808080))) return brick_copy_text(string_at(bytes, size, NARROW), place);

  size_t length = 0;
  uint32_t all = 0;
  for (const uint8_t *at = start; at < end; length++) all |= decode_one(&at, end);
  uint8_t *data;
  String text = new_string(length, all > 0xff ? WIDE : NARROW, &data, place);
  for (size_t i = 0; i < length; i++) set_code(data, width_of(text), i, decode_one(&start, end));
  return text;
}

/* Bytes that have been read; those from `start` to `end` have not been given out yet. */
typedef struct {
  int descriptor, problem;
  bool has_begun, has_ended;
  uint8_t *bytes;
  size_t start, end, capacity;
} Reader;

static Reader standard_input = {.descriptor = STDIN_FILENO};

/* False at the end of the input. Input that cannot be read has ended. */
static bool read_more(Reader *reader, Place place) {
  flush_output();
  if (reader->start) {
    memmove(reader->bytes, reader->bytes + reader->start, reader->end - reader->start);
    reader->end -= reader->start;
    reader->start = 0;
  }
  reader->bytes = make_room(reader->bytes, &reader->capacity, reader->end + READ_BYTES, 1, place);
  while (!reader->has_ended) {
    ssize_t size = read(reader->descriptor, reader->bytes + reader->end, READ_BYTES);
    if (size > 0) {
      reader->end += (size_t)size;
      return true;
    }
    if (size < 0 && errno == EAGAIN) wait_for(reader->descriptor, POLLIN);
    if (size < 0 && (errno == EAGAIN || errno == EINTR)) continue;
    reader->problem = size < 0 ? errno : 0;
    reader->has_ended = true;
  }
  return false;
}

static String take_text(Reader *reader, size_t size, Place place) {
  const uint8_t *bytes = reader->bytes + reader->start;
  size_t mark = !reader->has_begun && size >= 3 && memcmp(bytes, "\xef\xbb\xbf", 3) == 0 ? 3 : 0;
  reader->has_begun = true;
  reader->start += size;
  return from_utf8(bytes + mark, size - mark, place);
}

static String take_all(Reader *reader, Place place) {
  while (read_more(reader, place)) continue;
  String text = take_text(reader, reader->end, place);
  free(reader->bytes);
  reader->bytes = NULL;
  reader->start = reader->end = reader->capacity = 0;
  return text;
}

String brick_read_line(Place place) {
  Reader *reader = &standard_input;
  for (size_t searched = 0;;) {
    size_t size = reader->end - reader->start;
    if (size > searched) {
      const uint8_t *start = reader->bytes + reader->start, *feed = memchr(start + searched, '\n', size - searched);
      if (feed) return take_text(reader, (size_t)(feed - start) + 1, place);
    }
    if (!read_more(reader, place)) return take_text(reader, size, place);
    searched = size;
  }
}

String brick_read_all(Place place) { return take_all(&standard_input, place); }

String brick_read_file(String path, Place place) {
  flush_output();
  char *name = to_utf8(path, place);
  Reader reader = {.descriptor = open(name, O_RDONLY)};
  file_errno = reader.descriptor < 0 ? errno : 0;
  free(name);
  if (file_errno) return from_utf8("", 0, place);
  String text = take_all(&reader, place);
  close(reader.descriptor);
  file_errno = reader.problem;
  return text;
}

String brick_file_error(Place place) {
  const char *words = file_errno ? strerror(file_errno) : "";
  return from_utf8(words, strlen(words), place);
}

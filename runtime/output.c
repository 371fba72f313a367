/* Writing strings as UTF-8. */
#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <stdio.h>
#include <unistd.h>

#include "internal.h"

enum { OUTPUT_BYTES = 1 << 16, LONGEST_CHARACTER = 4 };

static uint8_t output[OUTPUT_BYTES];
static size_t output_size;
static bool output_is_terminal;

static void start_output(void) {
  /* A write that fails must come back with an error, and not end the process by a signal. */
  signal(SIGPIPE, SIG_IGN);
  signal(SIGXFSZ, SIG_IGN);
  output_is_terminal = isatty(STDOUT_FILENO);
}

static void wait_for(int descriptor, short event) { poll(&(struct pollfd){descriptor, event, 0}, 1, -1); }

/* Gives 0, or the reason for failure. */
static int write_bytes(int descriptor, const uint8_t *bytes, size_t size) {
  while (size) {
    ssize_t written = write(descriptor, bytes, size);
    if (written >= 0) {
      bytes += written;
      size -= (size_t)written;
    } else if (errno == EAGAIN) {
      wait_for(descriptor, POLLOUT);
    } else if (errno != EINTR) {
      return errno;
    }
  }
  return 0;
}

/* Encodes the start of `*text` until it ends or `room` is nearly full, and leaves the rest in it. */
static size_t encode_some(String *text, uint8_t *bytes, size_t room) {
  static const uint8_t leads[] = {0, 0xc0, 0xe0, 0xf0};
  String rest = *text;
  size_t size = 0, at = 0;
  for (; at < length_of(rest) && size + LONGEST_CHARACTER <= room; at++) {
    uint32_t code = code_at(rest, at);
    if (code < 0x80) {
      bytes[size++] = (uint8_t)code;
      continue;
    }
    unsigned more = code < 0x800 ? 1 : code < 0x10000 ? 2 : 3;
    bytes[size++] = (uint8_t)(leads[more] | code >> 6 * more);
    while (more--) bytes[size++] = (uint8_t)(0x80 | (code >> 6 * more & 0x3f));
  }
  *text = string_at(rest.data + (at << width_of(rest)), length_of(rest) - at, width_of(rest));
  return size;
}

static char *to_utf8(String text, Place place) {
  size_t room = 0;
  uint8_t *bytes = make_room(NULL, &room, (length_of(text) + 1) * LONGEST_CHARACTER, 1, place);
  bytes[encode_some(&text, bytes, room)] = 0;
  return (char *)bytes;
}

static void flush_output(void) {
  int problem = write_bytes(STDOUT_FILENO, output, output_size);
  output_size = 0;
  if (problem == EPIPE) exit(0);
  if (problem) {
    fprintf(stderr, "error: cannot write output: %s\n", strerror(problem));
    exit(3);
  }
}

void brick_write(String text) {
  size_t start = output_size;
  for (;;) {
    output_size += encode_some(&text, output + output_size, OUTPUT_BYTES - output_size);
    if (!length_of(text)) break;
    flush_output();
    start = 0;
  }
  if (output_is_terminal && memchr(output + start, '\n', output_size - start)) flush_output();
}

/* For when the output has been flushed: it borrows the buffer. Gives 0, or the reason for failure. */
static int write_text(int descriptor, String text) {
  int problem = 0;
  while (length_of(text) && !problem) {
    problem = write_bytes(descriptor, output, encode_some(&text, output, OUTPUT_BYTES));
  }
  return problem;
}

void brick_write_error(String text) {
  flush_output();
  write_text(STDERR_FILENO, text); /* if this fails, there is nowhere left to complain */
}

void brick_write_file(String path, String text, Place place) {
  flush_output();
  char *name = to_utf8(path, place);
  int descriptor = open(name, O_WRONLY | O_CREAT | O_TRUNC, 0666);
  file_errno = descriptor < 0 ? errno : write_text(descriptor, text);
  if (descriptor >= 0 && close(descriptor) && !file_errno) file_errno = errno;
  free(name);
}

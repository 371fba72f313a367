/* How a program starts and ends. */
#include <inttypes.h>
#include <pthread.h>
#include <stdio.h>
#include <time.h>

#include "heap.h"

/* The program runs on a stack of its own, so that its depth does not depend on the user's limits.
   Only recursive calls check it: the last quarter is for what they call in turn. */
enum { STACK_BYTES = 384 << 20, LEAST_STACK_BYTES = 1 << 20 };

char *brick_stack_limit;
static char **arguments;
static int argument_count;

static void begin_error(Place place) {
  flush_output();
  unsigned line = place >> 24 & 0xffffff, column = place & 0xffffff;
  fprintf(stderr, "%s:%u:%u: error: ", brick_paths[place >> 48], line ? line : 1, column ? column : 1);
}

void brick_fail(const char *message, Place place) {
  begin_error(place);
  fprintf(stderr, "%s\n", message);
  exit(3);
}

void brick_fail_bounds(int64_t index, int64_t length, Place place) {
  begin_error(place);
  fprintf(stderr, "out of bounds: index %" PRId64 ", length %" PRId64 "\n", index, length);
  exit(3);
}

void brick_panic(String why, Place place) {
  begin_error(place);
  brick_write_error(why);
  fputc('\n', stderr);
  exit(3);
}

static void out_of_memory(Place place) { brick_fail("out of memory", place); }

void brick_exit(int64_t status) {
  flush_output();
  exit((int)status);
}

int64_t brick_argument_count(void) { return argument_count; }

String brick_argument(int64_t index, Place place) {
  return from_utf8(arguments[index], strlen(arguments[index]), place);
}

double brick_clock(void) {
  struct timespec now;
  clock_gettime(CLOCK_MONOTONIC, &now);
  return (double)now.tv_sec + (double)now.tv_nsec / 1e9;
}

static void *run(void *unused) {
  (void)unused;
  heap.stack_base = __builtin_frame_address(0);
  if (!start_heap()) out_of_memory(0);
  brick_main();
  brick_exit(0);
}

int main(int argc, char **argv) {
  arguments = argv + 1;
  argument_count = argc > 0 ? argc - 1 : 0;
  start_output();
  for (size_t size = STACK_BYTES; size >= LEAST_STACK_BYTES; size /= 2) {
    char *stack = size <= address_limit() / 4 ? reserve(size) : NULL;
    if (!stack) continue;
    brick_stack_limit = stack + size / 4;
    pthread_t thread;
    pthread_attr_t settings;
    if (pthread_attr_init(&settings) || pthread_attr_setstack(&settings, stack, size)) break;
    if (pthread_create(&thread, &settings, run, NULL)) break;
    pthread_join(thread, NULL);
  }
  out_of_memory(0);
}

/* Nothing but calls: the Fibonacci numbers by double recursion. */
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

static int64_t fib(int64_t n) { return n < 2 ? n : fib(n - 1) + fib(n - 2); }

static void run(int64_t n) { printf("%" PRId64 "\n", fib(n)); }

int main(int argc, char **argv) {
  if (argc != 2) {
    fputs("usage: fib N\n", stderr);
    return 2;
  }
  run(atoll(argv[1]));
  return 0;
}

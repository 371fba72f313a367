/* Backtracking in a nested function over captured arrays: the ways to place n queens. */
#include <inttypes.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>

typedef struct { int64_t n, placed; bool *columns, *rising, *falling; } Board;

static int64_t solutions(Board *board, int64_t row) {
  int64_t n = board->n, count = 0;
  if (row == n) return 1;
  bool *columns = board->columns, *rising = board->rising, *falling = board->falling;
  for (int64_t column = 0; column < n; column++) {
    int64_t up = row + column, down = row - column + n;
    if (columns[column] || rising[up] || falling[down]) continue;
    columns[column] = rising[up] = falling[down] = true;
    board->placed++;
    count += solutions(board, row + 1);
    columns[column] = rising[up] = falling[down] = false;
  }
  return count;
}

static void run(int64_t n) {
  Board board = {n, 0, calloc(n, sizeof(bool)), calloc(2 * n, sizeof(bool)), calloc(2 * n, sizeof(bool))};
  printf("solutions %" PRId64 "\n", solutions(&board, 0));
  printf("placed %" PRId64 "\n", board.placed);
  free(board.columns);
  free(board.rising);
  free(board.falling);
}

int main(int argc, char **argv) {
  if (argc != 2) {
    fputs("usage: queens SIDE\n", stderr);
    return 2;
  }
  run(atoll(argv[1]));
  return 0;
}

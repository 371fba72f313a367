// Backtracking in a nested function over captured arrays: the ways to place n queens.
"use strict";

function main(n) {
  const columns = new Uint8Array(n), rising = new Uint8Array(2 * n), falling = new Uint8Array(2 * n);
  let placed = 0;

  function solutions(row) {
    if (row === n) return 1;
    let count = 0;
    for (let column = 0; column < n; column++) {
      const up = row + column, down = row - column + n;
      if (columns[column] || rising[up] || falling[down]) continue;
      columns[column] = rising[up] = falling[down] = 1;
      placed++;
      count += solutions(row + 1);
      columns[column] = rising[up] = falling[down] = 0;
    }
    return count;
  }

  console.log(`solutions ${solutions(0)}\nplaced ${placed}`);
}

main(Number(process.argv[2]));

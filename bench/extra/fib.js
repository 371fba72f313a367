// Nothing but calls: the Fibonacci numbers by double recursion.
"use strict";

function fib(n) {
  return n < 2 ? n : fib(n - 1) + fib(n - 2);
}

function main(n) {
  console.log(`${fib(n)}`);
}

main(Number(process.argv[2]));

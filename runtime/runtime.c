/* The whole runtime as one translation unit, so that allocation can be inlined into the string routines. */
#define _GNU_SOURCE
#define _DARWIN_C_SOURCE

#include "allocate.c"
#include "collect.c"
#include "equal.c"
#include "input.c"
#include "numbers.c"
#include "output.c"
#include "pages.c"
#include "show.c"
#include "start.c"
#include "strings.c"

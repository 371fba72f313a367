"""The C runtime as generated code sees it. runtime/brick.h is the other side of all that is here."""

from pathlib import Path
from typing import NamedTuple

# A type table starts with this many words that belong to the allocator.
POOL_WORDS = 8
# A larger object is not allocated inline.
LARGEST_INLINE = 512


def runtime_directory() -> Path:
    package = Path(__file__).resolve().parent.parent
    return package / "runtime" if (package / "runtime").is_dir() else package.parent / "runtime"


class Routine(NamedTuple):
    results: tuple[str, ...]
    promise: str  # about its result
    effects: str


# No routine writes memory that generated code has seen, so LLVM may keep fields and lengths in registers
# across calls. The collector does read it, but finds what has not been stored yet in those registers.
_PURE = "nounwind willreturn memory(none)"
_READS = "nounwind willreturn memory(argmem: read)"
_PRIVATE = "nounwind memory(argmem: read, inaccessiblemem: readwrite)"
_FAILS = f"cold noreturn {_PRIVATE}"
_FRESH = "noalias nonnull align 8"
# Tells LLVM that it may remove an object that does not escape.
_ALLOCATES = (
    'nounwind willreturn allockind("alloc,uninitialized") allocsize(1) "alloc-family"="brick" '
    "memory(inaccessiblemem: readwrite)"
)


def _all(names: str, results: tuple[str, ...], effects: str, promise: str = "") -> dict[str, Routine]:
    return {f"brick_{name}": Routine(results, promise, effects) for name in names.split()}


RUNTIME: dict[str, Routine] = {
    # LLVM would fold or rewrite these, and might round differently from the C library.
    **dict.fromkeys(
        ["sin", "cos", "tan", "atan2", "exp", "log", "pow"], Routine(("double",), "", f"nobuiltin {_PURE}")
    ),
    **_all("fail fail_bounds panic exit", (), _FAILS),
    **_all("new", ("ptr",), _ALLOCATES, _FRESH),
    **_all("new_items grow", ("ptr",), _PRIVATE, _FRESH),
    **_all("mark", (), "nounwind"),
    **_all("equal_nodes", ("i1",), "nounwind memory(read, inaccessiblemem: readwrite)"),
    **_all("same_text", ("i1",), _READS),
    **_all("compare_text hash_text find", ("i64",), _READS),
    **_all("append concat concat_all copy_text upper lower repeat chr", ("ptr", "i64"), _PRIVATE),
    **_all("join int_text float_text fixed shown", ("ptr", "i64"), _PRIVATE),
    **_all("read_line read_all read_file file_error argument", ("ptr", "i64"), _PRIVATE),
    **_all("show_text show_quoted show_int show_float show_leave write write_error write_file", (), _PRIVATE),
    **_all("show_enter", ("i1",), _PRIVATE),
    **_all("argument_count", ("i64",), _PRIVATE),
    **_all("to_float clock", ("double",), _PRIVATE),
}

# Allocating an object, and adding one character to the string that was joined last. These are linked in
# after optimisation, which must see them as calls.
FAST_PATHS = """
define linkonce_odr ptr @brick_new(ptr %pool, i64 %size, i64 %place) alwaysinline nounwind {
  %cell = load volatile ptr, ptr %pool
  %next = getelementptr i8, ptr %cell, i64 %size
  %limit.address = getelementptr i8, ptr %pool, i64 8
  %limit = load volatile ptr, ptr %limit.address
  %fits = icmp ule ptr %next, %limit
  br i1 %fits, label %bump, label %refill, !prof !0
bump:
  store volatile ptr %next, ptr %pool
  ret ptr %cell
refill:
  %fresh = call ptr @brick_refill(ptr %pool, i64 %size, i64 %place)
  ret ptr %fresh
}
define linkonce_odr {ptr, i64} @brick_append(ptr %left, i64 %extent, ptr %right, i64 %more, i64 %place)
    alwaysinline nounwind {
  %width = and i64 %extent, 2
  %both = or i64 %width, %more
  %is.one.byte = icmp eq i64 %both, 4
  br i1 %is.one.byte, label %look, label %join
look:
  %length = lshr i64 %extent, 2
  %end = getelementptr i8, ptr %left, i64 %length
  %last.end = load volatile ptr, ptr @brick_last_string
  %last.limit = load volatile ptr, ptr getelementptr (i8, ptr @brick_last_string, i64 8)
  %is.last = icmp eq ptr %end, %last.end
  %has.room = icmp ult ptr %end, %last.limit
  %fits = and i1 %is.last, %has.room
  br i1 %fits, label %grow, label %join
grow:
  %character = load i8, ptr %right
  store volatile i8 %character, ptr %end
  %next = getelementptr i8, ptr %end, i64 1
  store volatile ptr %next, ptr @brick_last_string
  %longer = add i64 %extent, 4
  %half = insertvalue {ptr, i64} poison, ptr %left, 0
  %grown = insertvalue {ptr, i64} %half, i64 %longer, 1
  ret {ptr, i64} %grown
join:
  %joined = call {ptr, i64} @brick_concat(ptr %left, i64 %extent, ptr %right, i64 %more, i64 %place)
  ret {ptr, i64} %joined
}
@brick_last_string = external dso_local global [2 x ptr]
declare {ptr, i64} @brick_concat(ptr, i64, ptr, i64, i64) nounwind
declare ptr @brick_refill(ptr, i64, i64) cold nounwind
!0 = !{!"branch_weights", i32 2000, i32 1}
"""

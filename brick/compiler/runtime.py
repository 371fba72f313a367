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
    **_all("concat concat_all copy_text upper lower repeat chr", ("ptr", "i64"), _PRIVATE),
    **_all("join int_text float_text fixed shown", ("ptr", "i64"), _PRIVATE),
    **_all("read_line read_all read_file file_error argument", ("ptr", "i64"), _PRIVATE),
    **_all("show_text show_quoted show_int show_float show_leave write write_error write_file", (), _PRIVATE),
    **_all("show_enter", ("i1",), _PRIVATE),
    **_all("argument_count", ("i64",), _PRIVATE),
    **_all("to_float clock", ("double",), _PRIVATE),
}

# The allocator's fast path. It is linked in after optimisation, which must see `brick_new` as a call.
ALLOCATOR = """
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
declare ptr @brick_refill(ptr, i64, i64) cold nounwind
!0 = !{!"branch_weights", i32 2000, i32 1}
"""

"""Counted loops over arrays of ints: the code from which the engines try hardest to remove checks.

Indices and sums stay just within their limits or just pass them, and now and then the loop changes what
seemed steady: a length, an array, a field.
"""

import re

from fuzz.tree import Node, block, statement, table

# A capital letter on its own stands for one entry of its table.
FORMS = {
    "A": table("xs  xs  xs  ys  ys  box.items  rows[1]  rows[a]  rows[i % 2]"),
    "I": table("""
        i  i  i  i  i  i  (i + 1)  (i - 1)  (n - 1 - i)  (len(xs) - 1 - i)  (i // 2)  (i & 3)  (i % 5)  a  a  (a + 1)
        box.at  (i + box.at)  (i * a)  (2 * i - i)  (-i + 7)  (i >> 1)  (c % 8)  (i * i % 8)  pair.0  k  k  (k - a)  c
    """),
    "N": table("""
        A[I]  A[I]  A[I]  A[I]  I  I  1  3  c  d  b  len(A)  ord(text[I])  pair.1  (N + N)  (N - N)  (N * N)  (-N)
        (N // 3)  (N % 7)  (N & 255)  (N ^ N)  (N >> 2)  (N << a)  (N >>> 1)  (b // a)  (b + i)  (b - i)  (b * i)
        abs(N)  min(N, N)  wrap_mul(N, b)  (if T then N else N)  at(A, I)
    """),
    "T": table("i > 0  i < n - 1  i % 2 == 0  i == 5  N < N  N == N  c > 3  a > 1  I < len(A)  i > 0 and A[i - 1] > 2"),
    "S": table("""
        A[I] = N  A[I] = N  A[I] += N  A[I] ^= N  c += 1  c += 1  d += 1  d -= 63  d += N  d = N  c = d  total += N
        total += N * 0.5  (A[I], A[I]) = (N, N)  pair.1 += N  print(N)  if T do S end  if T do S end
        if T do S else do S end  if T do continue end  if T do break end  def old = c; c += 1; d = old + 1
        def row = A; row[I] = N  def j = I; A[j] = j  if T do C end  if T do C end  C
    """),
    "C": table("""
        if len(xs) > 1 do pop(xs) end  if len(ys) < 14 do push(ys, i) end  xs = ys  xs = [1, 2, 3]  box.at += 1
        box.items = xs  rows[1] = [4, 5]  a += 1  pair.0 += 1  text = "abc"  shorten(A)  move()  n -= 1
    """),
    "R": table("""
        range(n)  range(n)  range(len(xs))  range(len(xs))  range(8)  range(1, n)  range(1, n - 1)  range(n - 1, -1, -1)
        range(0, n, 2)  range(n + 1)  range(a, n)  range(n, 0, -3)  range(n, n)  range(0, n, a + 1)  [0, 1, 2, 3, 4, 5]
    """),
    "L": table("""
        for i in R do B end  for i in R do B end  for i in R do B end  for i in R do B end  for k in R do L end
        for far in range(b - 6, b) do def i = far - b + 6; B end  do var i = -1; while i < n - 1 do i += 1; B end end
        do var i = -1; for item in xs do i += 1; d += item; B end end
    """),
}
LIMITS = [
    "9223372036854775807",
    "9223372036854775800",
    "-9223372036854775802",
    "2305843009213693950",
    "4611686018427387904",
]
OPENING = """\
var c = 0, d = b, k = a, total = 0, pair = (a, 1), n = len(xs)
def box = {at = 0, items = ys}, rows = [ys, xs, slice(xs, 0, n)]
def shorten(items) do if len(items) > 1 do pop(items) end end
def at(items, index) = items[index]"""


def kernel(dice):
    """A function, and some calls."""
    name = dice.fresh("kernel")
    loops = [_filled(dice, "L", 3, "statement") for _ in range(dice.randint(1, 2))]
    body = block(
        [statement(line) for line in OPENING.splitlines()],
        statement(dice.choice(["def move() do box.at += 1 end", "def move() do a += 1; xs = ys end"])),
        loops,
        statement("print(c, d, total, pair, box, rows, xs)"),
    )
    lines = [statement(f"def {name}(xs, ys, text, a, b) do", body, "end")]
    for far in (False, False, True):
        size = dice.randint(8, 10)
        items = f"[{', '.join(str(dice.randint(-3, 9)) for _ in range(size))}]"
        others = dice.choice(["xs", f"array({size + dice.choice([0, 0, 1, 9, -far])}, 2)"])
        text = dice.choice(["abcdefghijk", "αβγδεζηθικλ"])
        b = dice.choice(LIMITS) if far else dice.randint(-2, 9)
        arguments = f'xs, {others}, "{text}", {dice.choice([1, 1, 1, 2 * far])} + zero, {b} - zero'
        lines.append(statement(f"do def xs = {items}; {name}({arguments}) end"))
    return lines


def _filled(dice, template, depth, role):
    def part(mark):
        if mark == "B":
            return block([_filled(dice, "S", 3, "statement") for _ in range(dice.randint(1, 3))])
        if mark not in FORMS:
            return mark
        forms = [form for form in FORMS[mark] if depth > 0 or not re.search(r"\b[NSL]\b", form)]
        return _filled(dice, dice.choice(forms or ["d += 1"]), depth - 1, "statement" if mark in "SC" else "expr")

    return Node(role, [part(mark) for mark in re.split(r"\b([A-Z])\b", template)])

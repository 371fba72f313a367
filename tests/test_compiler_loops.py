"""Random loops of the kind whose checks are hoisted: each must print and fail just as it is interpreted."""

import random

from engines import call, execute
from native import checked, executable

LOOPS = 30
SET_UP = """
def big = 9223372036854775807
var shared = 1
def numbered(size) do
  def items = []
  for i in range(size) do push(items, i) end
  return items
end
def shift(rows) do shared += 1; rows[0] = rows[1] end
"""
STEADY = ["1", "2", "n", "k", "shared", "holder.at", "len(xs)", "rows[1][2]", "n // 2", "big - 9", "n - 3"]
SEQUENCES = ["xs", "ys", "rows[0]", "rows[k]", "rows[shared % 2]", "holder.items", "pair.0"]
HEADS = [
    "for i in range(n) do",
    "for i in range(1, len(xs)) do",
    "for i in range(n - 1, -1, -1) do",
    "for i in range(k, n + 9, 3) do",
    "for i in range(n, 0, -k - 1) do",
    "for i in range(big - 7, big) do",
    "for i in ys do",
    "while count < 9 do def i = count; count += 1;",
]
CHANGES = [
    "k = 1 - k",
    "holder.at += 1",
    "holder.items = ys",
    "shift(rows)",
    "pop(xs)",
    "push(xs, i)",
    "rows[1][2] += 1",
    "(xs, ys) = (ys, xs)",
    "pair.0 = ys",
    "break",
    "write(str(i))",
]


def loop(name, chance):
    def index():
        steady = chance.choice(STEADY)
        return chance.choice(["i", "i", "i", "i - 1", "2 * i", steady, f"i + {steady}", f"{steady} - i", "i * i"])

    def item():
        return f"{chance.choice(SEQUENCES)}[{index()}]"

    def statement():
        return chance.choice(
            [
                f"total += {item()}",
                f"{item()} = {item()} + i",
                f"total -= len(text[{index()}])",
                f"near_limit += {chance.randrange(4)}",
                f"total = i * {chance.choice(STEADY)}",
                chance.choice(CHANGES),
                chance.choice(CHANGES),
            ]
        )

    def guarded():
        test = chance.choice(["i > 0", "i % 2 == 0", f"{item()} > 3", "k > 5", "i < n - 2"])
        return f"if {test} do {statement()} end" if chance.random() < 0.4 else statement()

    body = "\n".join(guarded() for _ in range(chance.randint(1, 4)))
    return f"""
def {name}(n) do
  var xs = numbered(n + 2), ys = array(3 * n, 1), k = n % 2, total = 0, count = 0
  var pair = (xs, 0), near_limit = {chance.choice(["0", "big - 12"])}
  def rows = [numbered(2 * n), numbered(n)], holder = {{at = 0, items = xs}}, text = repeat("ab", n)
  {chance.choice(HEADS)}
  {body}
  end
  print(total, near_limit, xs, ys, rows)
end"""


def compare_loops(seed, folder):
    chance = random.Random(seed)
    loops = "".join(loop(f"loop{number}", chance) for number in range(LOOPS))
    cases = "".join(f"case {number} do loop{number}(n)\n" for number in range(LOOPS))
    text = f"{SET_UP}{loops}\ndef n = len(args()[1])\nmatch len(args()[0])\n{cases}else do\nend"
    program, binary = checked(text), executable(text, folder)
    statuses = []
    for number in range(LOOPS):
        arguments = ["x" * number, "x" * chance.randint(5, 12)]
        status, out, err = execute("direct", program, folder, arguments)
        native = call(binary, *arguments)
        assert (native.status, native.out, native.err.split("\n")[0]) == (status, out, err.split("\n")[0]), number
        statuses.append(status)
    return statuses


def test_hoisting_changes_no_result_and_no_failure(tmp_path):
    statuses = compare_loops(1, tmp_path)
    assert min(statuses.count(0), statuses.count(3)) > LOOPS // 5

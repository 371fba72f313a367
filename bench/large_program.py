"""A brick program of any length, and its annotated Python twin: large_program.py LINES [py].

Each unit calls two earlier ones and passes them records, so a checker that did not simplify types
would see them grow without bound.
"""

import sys
from string import Template

BRICK_START = "def cost_0(order, budget) = order.count % 11\n"
BRICK_UNIT = Template("""\
def order_$n(count, price) = {count = count, price = price, delays = 0, depot = "depot $n"}
def bill_$n(orders, rate) do
  var due = 0
  for order in orders do
    if order.delays > 2 do
      continue
    elif order.price < order.count do
      order.delays += 1
    else do
      due += rate(order) % 500
    end
  end
  return due
end
def cost_$n(order, budget) do
  if budget < 1 do return order.price % 89 end
  def batch = [order_$n(budget, order.count + $n), order_$n(order.price, $n)]
  def due = bill_$n(batch, function(each) = each.price * 5 + each.count)
  return (cost_$previous(batch[1], budget - 1) + cost_$half(order, budget - 3) + due) % 2003
end
""")

PYTHON_START = """\
from collections.abc import Callable
class Order:
    def __init__(self, count: int, price: int, delays: int, depot: str) -> None:
        self.count, self.price, self.delays, self.depot = count, price, delays, depot
def cost_0(order: Order, budget: int) -> int: return order.count % 11
"""
PYTHON_UNIT = Template("""\
def order_$n(count: int, price: int) -> Order: return Order(count, price, 0, "depot $n")
def bill_$n(orders: list[Order], rate: Callable[[Order], int]) -> int:
    due = 0
    for order in orders:
        if order.delays > 2:
            continue
        elif order.price < order.count:
            order.delays += 1
        else:
            due += rate(order) % 500
    return due
def cost_$n(order: Order, budget: int) -> int:
    if budget < 1: return order.price % 89
    batch = [order_$n(budget, order.count + $n), order_$n(order.price, $n)]
    due = bill_$n(batch, lambda each: each.price * 5 + each.count)
    return (cost_$previous(batch[1], budget - 1) + cost_$half(order, budget - 3) + due) % 2003
""")


def generate(lines: int, *, python: bool = False) -> str:
    """About this many lines of brick, or the same program in Python."""
    last = max(1, lines // BRICK_UNIT.template.count("\n"))
    start, unit = (PYTHON_START, PYTHON_UNIT) if python else (BRICK_START, BRICK_UNIT)
    units = [unit.substitute(n=n, previous=n - 1, half=n // 2) for n in range(1, last + 1)]
    return "".join([start, *units, f"print(cost_{last}(order_{last}(7, 20), 14))\n"])


if __name__ == "__main__":
    if len(sys.argv) < 2 or not sys.argv[1].isdecimal():
        sys.exit(__doc__)
    print(generate(int(sys.argv[1]), python=sys.argv[2:] == ["py"]), end="")

"""Building strings with `..=` and reading them a character at a time: a scanner for generated code."""

import sys

NAMES = ["x", "total", "index", "left_edge", "n2", "velocity"]
SIGNS = "+-*/<"
LINES = 500

seed = 42


def random(limit):
    global seed
    seed = (seed * 1103515245 + 12345) & 0x7FFFFFFF
    return (seed >> 8) % limit


class Tally:
    def __init__(self):
        self.sum = self.totals = self.signs = 0


def generate():
    text = ""
    for _ in range(LINES):
        text += f"{NAMES[random(6)]} = ({random(10000)} {SIGNS[random(5)]} {NAMES[random(6)]})\n"
    return text


def is_digit(c):
    return "0" <= c <= "9"


def is_letter(c):
    return "a" <= c <= "z" or c == "_"


def scan(text, tally):
    at = 0
    while at < len(text):
        c = text[at]
        if is_digit(c):
            value = 0
            while at < len(text) and is_digit(text[at]):
                value = value * 10 + ord(text[at]) - ord("0")
                at += 1
            tally.sum += value
        elif is_letter(c):
            start = at
            while at < len(text) and (is_letter(text[at]) or is_digit(text[at])):
                at += 1
            if text[start:at] == "total":
                tally.totals += 1
        else:
            if c != " " and c != "\n":
                tally.signs += 1
            at += 1


def main(pages):
    tally = Tally()
    for _ in range(pages):
        scan(generate(), tally)
    print(f"sum {tally.sum}, totals {tally.totals}, signs {tally.signs}")


if __name__ == "__main__":
    main(int(sys.argv[1]))

"""Joining, splitting and hashing strings: word frequencies in generated text, counted in a dict."""

import sys

SYLLABLES = [
    "ka",
    "lo",
    "mi",
    "ren",
    "tu",
    "sha",
    "vor",
    "e",
    "pli",
    "dan",
    "o",
    "que",
    "zi",
    "bru",
    "nes",
    "a",
]
VOCABULARY = 20000
WORDS_PER_LINE = 12

seed = 42


def random(limit):
    global seed
    seed = (seed * 1103515245 + 12345) & 0x7FFFFFFF
    return (seed >> 8) % limit


def spell(number):
    """Spells a number with one syllable for each of its digits in base 16."""
    word = SYLLABLES[number % 16]
    while number >= 16:
        number //= 16
        word += SYLLABLES[number % 16]
    return word


def random_word():
    """Low numbers are the common words, and one word in eight is shouted."""
    word = spell(random(1 + random(1 + random(VOCABULARY))))
    return word.upper() if random(8) == 0 else word


def generate(line_count):
    rows = [" ".join([random_word() for _ in range(WORDS_PER_LINE)]) for _ in range(line_count)]
    return "\n".join(rows)


def count_words(text):
    counts = {}
    for line in text.splitlines():
        for word in line.lower().split():
            counts[word] = counts.get(word, 0) + 1
    return counts


def main(line_count):
    text = generate(line_count)
    ranking = sorted(count_words(text).items(), key=lambda item: (-item[1], item[0]))
    print(f"{len(text)} characters, {len(ranking)} different words")
    for word, count in ranking[:5]:
        print(word, count)


if __name__ == "__main__":
    main(int(sys.argv[1]))

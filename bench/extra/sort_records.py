"""The library's sort with a comparison function: records ordered by one field, then by two others."""

import sys

seed = 42


def random(limit):
    global seed
    seed = (seed * 1103515245 + 12345) & 0x7FFFFFFF
    return (seed >> 8) % limit


class Person:
    __slots__ = ("age", "id", "score")

    def __init__(self, id, age, score):
        self.id, self.age, self.score = id, age, score


def checksum(people):
    total = 0
    for person in people:
        total = (total * 31 + person.id) % 1000000007
    return total


def main(count):
    people = [Person(id, random(90), random(100000) / 8) for id in range(count)]
    people.sort(key=lambda person: -person.score)
    print("by score", checksum(people))
    people.sort(key=lambda person: (person.age, -person.id))
    print("by age", checksum(people))


if __name__ == "__main__":
    main(int(sys.argv[1]))

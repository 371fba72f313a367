"""Dynamic dispatch: overridden, inherited and super calls over a mixed array of objects."""

import sys
from math import sqrt

PI = 3.141592653589793
COUNT = 1000


class Shape:
    def roundness(self):
        """1 for a circle, and less for anything else."""
        around = self.perimeter()
        return 4.0 * PI * self.area() / (around * around)


class Circle(Shape):
    def __init__(self, radius):
        self.radius = radius

    def area(self):
        return PI * self.radius * self.radius

    def perimeter(self):
        return 2.0 * PI * self.radius

    def scale(self, factor):
        self.radius *= factor

    def roundness(self):
        return 1.0


class Rectangle(Shape):
    def __init__(self, width, height):
        self.width, self.height = width, height

    def area(self):
        return self.width * self.height

    def perimeter(self):
        return 2.0 * (self.width + self.height)

    def scale(self, factor):
        self.width *= factor
        self.height *= factor


class Frame(Rectangle):
    """A rectangle with a rectangular hole, whose sides are the fraction `hole` of its own."""

    def __init__(self, width, height, hole):
        super().__init__(width, height)
        self.hole = hole

    def area(self):
        return super().area() * (1.0 - self.hole * self.hole)

    def perimeter(self):
        return super().perimeter() * (1.0 + self.hole)


class RightTriangle(Shape):
    def __init__(self, base, rise):
        self.base, self.rise = base, rise

    def area(self):
        return 0.5 * self.base * self.rise

    def perimeter(self):
        return self.base + self.rise + sqrt(self.base * self.base + self.rise * self.rise)

    def scale(self, factor):
        self.base *= factor
        self.rise *= factor


seed = 42


def random(limit):
    global seed
    seed = (seed * 1103515245 + 12345) & 0x7FFFFFFF
    return (seed >> 8) % limit


def random_shape():
    a, b = 1.0 + random(100) / 25, 1.0 + random(100) / 25
    match random(4):
        case 0:
            return Circle(a)
        case 1:
            return Rectangle(a, b)
        case 2:
            return Frame(a, b, 0.5)
        case _:
            return RightTriangle(a, b)


def main(rounds):
    shapes = [random_shape() for _ in range(COUNT)]
    area = roundness = 0.0
    for i in range(rounds):
        factor = 1.25 if i % 2 == 0 else 0.8
        for shape in shapes:
            shape.scale(factor)
            area += shape.area()
            roundness += shape.roundness()
    print(f"area {area:.3f}")
    print(f"roundness {roundness:.3f}")


if __name__ == "__main__":
    main(int(sys.argv[1]))

"""Small short-lived objects with methods, and optional results: rays that bounce among spheres."""

import sys
from math import sqrt

BOUNCES = 3


class Vector:
    __slots__ = ("x", "y", "z")

    def __init__(self, x, y, z):
        self.x, self.y, self.z = x, y, z

    def plus(self, other):
        return Vector(self.x + other.x, self.y + other.y, self.z + other.z)

    def minus(self, other):
        return Vector(self.x - other.x, self.y - other.y, self.z - other.z)

    def times(self, k):
        return Vector(self.x * k, self.y * k, self.z * k)

    def dot(self, other):
        return self.x * other.x + self.y * other.y + self.z * other.z

    def unit(self):
        return self.times(1.0 / sqrt(self.dot(self)))


class Sphere:
    def __init__(self, centre, radius):
        self.centre, self.radius = centre, radius


def meet(sphere, origin, direction):
    to_centre = sphere.centre.minus(origin)
    closest = to_centre.dot(direction)
    depth = sphere.radius * sphere.radius - to_centre.dot(to_centre) + closest * closest
    if depth < 0.0:
        return None
    distance = closest - sqrt(depth)
    return distance if distance > 0.0001 else None


def brightness(scene, light, origin, direction, bounces):
    nearest, hit = 1e30, None
    for sphere in scene:
        distance = meet(sphere, origin, direction)
        if distance is not None and distance < nearest:
            nearest, hit = distance, sphere
    if hit is None:
        return 0.1
    point = origin.plus(direction.times(nearest))
    normal = point.minus(hit.centre).unit()
    lit = max(0.0, normal.dot(light))
    if bounces == 0:
        return lit
    reflected = direction.minus(normal.times(2.0 * direction.dot(normal)))
    return lit + 0.5 * brightness(scene, light, point, reflected, bounces - 1)


def main(side):
    scene = [Sphere(Vector(2.0 * (i % 3) - 2.0, 2.0 * (i // 3) - 2.0, 6.0 + i % 2), 0.95) for i in range(9)]
    eye, light = Vector(0.0, 0.0, 0.0), Vector(-1.0, 2.0, -2.0).unit()
    total = 0.0
    for row in range(side):
        for column in range(side):
            total += brightness(scene, light, eye, Vector(column / side - 0.5, row / side - 0.5, 1.0).unit(), BOUNCES)
    print(f"mean {total / (side * side):.6f}")


if __name__ == "__main__":
    main(int(sys.argv[1]))

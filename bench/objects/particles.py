"""Tuples of floats, updated in place in an array: particles that bounce in a box."""

import sys

COUNT = 1000
SIDE = 100.0
GRAVITY = 9.81
DT = 0.01

seed = 42


def random():
    """A float from 0 up to 1."""
    global seed
    seed = (seed * 1103515245 + 12345) & 0x7FFFFFFF
    return seed / 0x80000000


def random_particle():
    """A particle is [x, y, vx, vy]: a list, since Python's tuples cannot change."""
    return [SIDE * random(), SIDE * random(), 40.0 * random() - 20.0, 40.0 * random() - 20.0]


def step(ps):
    """Moves every particle, and counts those that hit a wall or the floor."""
    bounces = 0
    for p in ps:
        p[3] -= GRAVITY * DT
        p[0] += p[2] * DT
        p[1] += p[3] * DT
        if p[0] < 0.0 or p[0] > SIDE:
            p[2] = -p[2]
            p[0] += p[2] * DT
            bounces += 1
        if p[1] < 0.0:
            p[1] -= p[3] * DT
            p[3] = -p[3]
            bounces += 1
    return bounces


def main(steps):
    ps = [random_particle() for _ in range(COUNT)]
    bounces = 0
    for _ in range(steps):
        bounces += step(ps)
    sum_x = sum_y = energy = 0.0
    for x, y, vx, vy in ps:
        sum_x += x
        sum_y += y
        energy += 0.5 * (vx * vx + vy * vy) + GRAVITY * y
    print(f"bounces {bounces}")
    print(f"centre {sum_x / COUNT:.6f} {sum_y / COUNT:.6f}")
    print(f"energy {energy / COUNT:.6f}")


if __name__ == "__main__":
    main(int(sys.argv[1]))

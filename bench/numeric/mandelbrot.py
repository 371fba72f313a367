"""Float locals in a tight loop with an early exit: escape times on a square grid."""

import sys

LIMIT = 200


def escape_time(cx, cy):
    """How many steps of z = z * z + c stay within distance 2 of the origin."""
    x = y = 0.0
    for step in range(LIMIT):
        xx, yy = x * x, y * y
        if xx + yy > 4.0:
            return step
        y = 2.0 * x * y + cy
        x = xx - yy + cx
    return LIMIT


def main(side):
    inside = steps = 0
    for row in range(side):
        cy = 2.5 * row / side - 1.25
        for column in range(side):
            time = escape_time(2.5 * column / side - 2.0, cy)
            steps += time
            if time == LIMIT:
                inside += 1
    print("inside", inside)
    print("steps", steps)
    print(f"area {6.25 * inside / (side * side):.6f}")


if __name__ == "__main__":
    main(int(sys.argv[1]))

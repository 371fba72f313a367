"""Float arithmetic on the fields of structs: the orbits of the outer planets."""

import sys
from math import sqrt

PI = 3.141592653589793
SOLAR_MASS = 4.0 * PI * PI
DAYS = 365.24


class Body:
    def __init__(self, x, y, z, vx, vy, vz, mass):
        self.x, self.y, self.z = x, y, z
        self.vx, self.vy, self.vz = vx * DAYS, vy * DAYS, vz * DAYS
        self.mass = mass * SOLAR_MASS


def solar_system():
    return [
        Body(0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 1.0),
        Body(
            4.84143144246472082945e00,
            -1.16032004402742839362e00,
            -1.03622044471123109494e-01,
            1.66007664274403694959e-03,
            7.69901118419740425025e-03,
            -6.90460016972063023554e-05,
            9.54791938424326609124e-04,
        ),
        Body(
            8.34336671824457987790e00,
            4.12479856412430479374e00,
            -4.03523417114321381099e-01,
            -2.76742510726862411081e-03,
            4.99852801234917238946e-03,
            2.30417297573763929463e-05,
            2.85885980666130812119e-04,
        ),
        Body(
            1.28943695621391310164e01,
            -1.51111514016986312525e01,
            -2.23307578892655734264e-01,
            2.96460137564761618652e-03,
            2.37847173959480950187e-03,
            -2.96589568540237556131e-05,
            4.36624404335156298062e-05,
        ),
        Body(
            1.53796971148509165498e01,
            -2.59193146099879641146e01,
            1.79258772950371181757e-01,
            2.68067772490389322511e-03,
            1.62824170038242295431e-03,
            -9.51592254519715870971e-05,
            5.15138902046611451304e-05,
        ),
    ]


def balance(bodies):
    """Gives the sun the velocity that makes the total momentum zero."""
    px = py = pz = 0.0
    for b in bodies:
        px += b.vx * b.mass
        py += b.vy * b.mass
        pz += b.vz * b.mass
    sun = bodies[0]
    sun.vx = -px / sun.mass
    sun.vy = -py / sun.mass
    sun.vz = -pz / sun.mass


def energy(bodies):
    total = 0.0
    for i, a in enumerate(bodies):
        total += 0.5 * a.mass * (a.vx * a.vx + a.vy * a.vy + a.vz * a.vz)
        for j in range(i + 1, len(bodies)):
            b = bodies[j]
            dx, dy, dz = a.x - b.x, a.y - b.y, a.z - b.z
            total -= a.mass * b.mass / sqrt(dx * dx + dy * dy + dz * dz)
    return total


def advance(bodies, dt):
    for i, a in enumerate(bodies):
        for j in range(i + 1, len(bodies)):
            b = bodies[j]
            dx, dy, dz = a.x - b.x, a.y - b.y, a.z - b.z
            squared = dx * dx + dy * dy + dz * dz
            pull = dt / (squared * sqrt(squared))
            on_a, on_b = b.mass * pull, a.mass * pull
            a.vx -= dx * on_a
            a.vy -= dy * on_a
            a.vz -= dz * on_a
            b.vx += dx * on_b
            b.vy += dy * on_b
            b.vz += dz * on_b
    for b in bodies:
        b.x += dt * b.vx
        b.y += dt * b.vy
        b.z += dt * b.vz


def main(steps):
    bodies = solar_system()
    balance(bodies)
    print(f"{energy(bodies):.9f}")
    for _ in range(steps):
        advance(bodies, 0.01)
    print(f"{energy(bodies):.9f}")


if __name__ == "__main__":
    main(int(sys.argv[1]))

/* Small short-lived objects with methods, and optional results: rays that bounce among spheres. */
#include <inttypes.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

enum { BOUNCES = 3, SPHERES = 9 };

typedef struct { double x, y, z; } Vector;
typedef struct { Vector centre; double radius; } Sphere;

static Vector plus(Vector a, Vector b) { return (Vector){a.x + b.x, a.y + b.y, a.z + b.z}; }
static Vector minus(Vector a, Vector b) { return (Vector){a.x - b.x, a.y - b.y, a.z - b.z}; }
static Vector times(Vector a, double k) { return (Vector){a.x * k, a.y * k, a.z * k}; }
static double dot(Vector a, Vector b) { return a.x * b.x + a.y * b.y + a.z * b.z; }
static Vector unit(Vector a) { return times(a, 1.0 / sqrt(dot(a, a))); }

/* The distance to the sphere, or infinity. */
static double meet(const Sphere *sphere, Vector origin, Vector direction) {
  Vector to_centre = minus(sphere->centre, origin);
  double closest = dot(to_centre, direction);
  double depth = sphere->radius * sphere->radius - dot(to_centre, to_centre) + closest * closest;
  if (depth < 0.0) return INFINITY;
  double distance = closest - sqrt(depth);
  return distance > 0.0001 ? distance : INFINITY;
}

static double brightness(const Sphere *scene, Vector light, Vector origin, Vector direction, int bounces) {
  double nearest = 1e30;
  const Sphere *hit = NULL;
  for (int i = 0; i < SPHERES; i++) {
    double distance = meet(&scene[i], origin, direction);
    if (distance < nearest) {
      nearest = distance;
      hit = &scene[i];
    }
  }
  if (!hit) return 0.1;
  Vector point = plus(origin, times(direction, nearest));
  Vector normal = unit(minus(point, hit->centre));
  double facing = dot(normal, light), lit = facing > 0.0 ? facing : 0.0;
  if (bounces == 0) return lit;
  Vector reflected = minus(direction, times(normal, 2.0 * dot(direction, normal)));
  return lit + 0.5 * brightness(scene, light, point, reflected, bounces - 1);
}

static void run(int64_t side) {
  Sphere scene[SPHERES];
  for (int i = 0; i < SPHERES; i++) scene[i] = (Sphere){{2.0 * (i % 3) - 2.0, 2.0 * (i / 3) - 2.0, 6.0 + i % 2}, 0.95};
  Vector eye = {0.0, 0.0, 0.0}, light = unit((Vector){-1.0, 2.0, -2.0});
  double total = 0.0;
  for (int64_t row = 0; row < side; row++) {
    for (int64_t column = 0; column < side; column++) {
      Vector direction = unit((Vector){(double)column / side - 0.5, (double)row / side - 0.5, 1.0});
      total += brightness(scene, light, eye, direction, BOUNCES);
    }
  }
  printf("mean %.6f\n", total / (side * side));
}

int main(int argc, char **argv) {
  if (argc != 2) {
    fputs("usage: rays SIDE\n", stderr);
    return 2;
  }
  run(atoll(argv[1]));
  return 0;
}

// Small short-lived objects with methods, and optional results: rays that bounce among spheres.
"use strict";

const BOUNCES = 3;

class Vector {
  constructor(x, y, z) { this.x = x; this.y = y; this.z = z; }
  plus(other) { return new Vector(this.x + other.x, this.y + other.y, this.z + other.z); }
  minus(other) { return new Vector(this.x - other.x, this.y - other.y, this.z - other.z); }
  times(k) { return new Vector(this.x * k, this.y * k, this.z * k); }
  dot(other) { return this.x * other.x + this.y * other.y + this.z * other.z; }
  unit() { return this.times(1 / Math.sqrt(this.dot(this))); }
}

// The distance to the sphere, or infinity.
function meet(sphere, origin, direction) {
  const toCentre = sphere.centre.minus(origin);
  const closest = toCentre.dot(direction);
  const depth = sphere.radius * sphere.radius - toCentre.dot(toCentre) + closest * closest;
  if (depth < 0) return Infinity;
  const distance = closest - Math.sqrt(depth);
  return distance > 0.0001 ? distance : Infinity;
}

function brightness(scene, light, origin, direction, bounces) {
  let nearest = 1e30, hit = null;
  for (const sphere of scene) {
    const distance = meet(sphere, origin, direction);
    if (distance < nearest) {
      nearest = distance;
      hit = sphere;
    }
  }
  if (hit === null) return 0.1;
  const point = origin.plus(direction.times(nearest));
  const normal = point.minus(hit.centre).unit();
  const lit = Math.max(0, normal.dot(light));
  if (bounces === 0) return lit;
  const reflected = direction.minus(normal.times(2 * direction.dot(normal)));
  return lit + 0.5 * brightness(scene, light, point, reflected, bounces - 1);
}

function main(side) {
  const scene = Array.from({ length: 9 }, (_, i) =>
    ({ centre: new Vector(2 * (i % 3) - 2, 2 * Math.floor(i / 3) - 2, 6 + i % 2), radius: 0.95 }));
  const eye = new Vector(0, 0, 0), light = new Vector(-1, 2, -2).unit();
  let total = 0;
  for (let row = 0; row < side; row++) {
    for (let column = 0; column < side; column++) {
      total += brightness(scene, light, eye, new Vector(column / side - 0.5, row / side - 0.5, 1).unit(), BOUNCES);
    }
  }
  console.log(`mean ${(total / (side * side)).toFixed(6)}`);
}

main(Number(process.argv[2]));

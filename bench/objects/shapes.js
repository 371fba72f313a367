// Dynamic dispatch: overridden, inherited and super calls over a mixed array of objects.
"use strict";

const COUNT = 1000;

class Shape {
  roundness() {
    const around = this.perimeter();
    return 4 * Math.PI * this.area() / (around * around);
  }
}

class Circle extends Shape {
  constructor(radius) { super(); this.radius = radius; }
  area() { return Math.PI * this.radius * this.radius; }
  perimeter() { return 2 * Math.PI * this.radius; }
  scale(factor) { this.radius *= factor; }
  roundness() { return 1; }
}

class Rectangle extends Shape {
  constructor(width, height) { super(); this.width = width; this.height = height; }
  area() { return this.width * this.height; }
  perimeter() { return 2 * (this.width + this.height); }
  scale(factor) { this.width *= factor; this.height *= factor; }
}

class Frame extends Rectangle {
  constructor(width, height, hole) { super(width, height); this.hole = hole; }
  area() { return super.area() * (1 - this.hole * this.hole); }
  perimeter() { return super.perimeter() * (1 + this.hole); }
}

class RightTriangle extends Shape {
  constructor(base, rise) { super(); this.base = base; this.rise = rise; }
  area() { return 0.5 * this.base * this.rise; }
  perimeter() { return this.base + this.rise + Math.sqrt(this.base * this.base + this.rise * this.rise); }
  scale(factor) { this.base *= factor; this.rise *= factor; }
}

let seed = 42;

function random(limit) {
  seed = (Math.imul(seed, 1103515245) + 12345) & 0x7fffffff;
  return (seed >> 8) % limit;
}

function randomShape() {
  const a = 1 + random(100) / 25, b = 1 + random(100) / 25;
  switch (random(4)) {
    case 0: return new Circle(a);
    case 1: return new Rectangle(a, b);
    case 2: return new Frame(a, b, 0.5);
    default: return new RightTriangle(a, b);
  }
}

function main(rounds) {
  const shapes = Array.from({ length: COUNT }, randomShape);
  let area = 0, roundness = 0;
  for (let i = 0; i < rounds; i++) {
    const factor = i % 2 === 0 ? 1.25 : 0.8;
    for (const shape of shapes) {
      shape.scale(factor);
      area += shape.area();
      roundness += shape.roundness();
    }
  }
  console.log(`area ${area.toFixed(3)}\nroundness ${roundness.toFixed(3)}`);
}

main(Number(process.argv[2]));

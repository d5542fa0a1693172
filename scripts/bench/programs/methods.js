class Shape {
  constructor(width, height) {
    this.width = width;
    this.height = height;
  }

  cost(rate) {
    return this.area() * rate + 1;
  }
}

class Rectangle extends Shape {
  area() {
    return this.width * this.height;
  }
}

class Triangle extends Shape {
  area() {
    return (this.width * this.height) / 2;
  }
}

class Frame extends Rectangle {
  area() {
    return super.area() - (this.width - 2) * (this.height - 2);
  }
}

function totalCost(items, rate) {
  let sum = 0;
  for (const item of items) {
    sum += item.cost(rate);
  }
  return sum;
}

const shapes = [];
for (let n = 1; n <= 300; n++) {
  shapes.push(new Rectangle(n, 3));
  shapes.push(new Triangle(n, 4));
  shapes.push(new Frame(n + 2, 5));
}

let total = 0;
for (let round = 1; round <= 6000; round++) {
  total += totalCost(shapes, round % 5);
}
console.log(total);

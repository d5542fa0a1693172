function mandelbrot(size, limit) {
  let total = 0;
  for (let row = 0; row < size; row++) {
    for (let column = 0; column < size; column++) {
      const real = (2 * column) / size - 1.5;
      const imaginary = (2 * row) / size - 1;
      let x = 0;
      let y = 0;
      let turns = 0;
      while (turns < limit && x * x + y * y <= 4) {
        const nextX = x * x - y * y + real;
        y = 2 * x * y + imaginary;
        x = nextX;
        turns += 1;
      }
      total += turns;
    }
  }
  return total;
}

console.log(mandelbrot(600, 100));

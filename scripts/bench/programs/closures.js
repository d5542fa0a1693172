function scaler(factor) {
  return (n) => n * factor + 1;
}

function score(items, factor) {
  const scaled = items.map(scaler(factor));
  const kept = scaled.filter((n) => n % 3 !== factor % 3);
  return kept.reduce((sum, n) => sum + n, 0);
}

const numbers = Array.from({ length: 1000 }, (_, n) => n);

let total = 0;
for (let round = 1; round <= 4000; round++) {
  total += score(numbers, round % 50);
}
console.log(total);

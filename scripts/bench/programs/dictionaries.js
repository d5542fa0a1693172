const words = [];
for (let n = 0; n < 5000; n++) {
  words.push(`word${n}`);
}

function sumOfSquaredCounts(start) {
  const counts = {};
  let seed = start;
  for (let turn = 1; turn <= 50000; turn++) {
    seed = (seed * 75 + 74) % 65537;
    const word = words[seed % 5000];
    counts[word] = (counts[word] ?? 0) + 1;
  }
  let sum = 0;
  for (const key in counts) {
    sum += counts[key] * counts[key];
  }
  return sum;
}

let total = 0;
for (let round = 1; round <= 40; round++) {
  total += sumOfSquaredCounts(round);
}
console.log(total);

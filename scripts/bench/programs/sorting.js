function quicksort(items, low, high) {
  if (low >= high) {
    return items;
  }
  const pivot = items[Math.floor((low + high) / 2)];
  let i = low;
  let j = high;
  while (i <= j) {
    while (items[i] < pivot) {
      i += 1;
    }
    while (items[j] > pivot) {
      j -= 1;
    }
    if (i <= j) {
      const held = items[i];
      items[i] = items[j];
      items[j] = held;
      i += 1;
      j -= 1;
    }
  }
  quicksort(items, low, j);
  return quicksort(items, i, high);
}

function scrambled(start, count) {
  const result = [];
  let seed = start;
  for (let n = 1; n <= count; n++) {
    seed = (seed * 75 + 74) % 65537;
    result.push(seed);
  }
  return result;
}

let total = 0;
for (let round = 1; round <= 10; round++) {
  const byHand = quicksort(scrambled(round, 40000), 0, 39999);
  const builtIn = scrambled(round, 15000).sort((a, b) => b - a);
  total += byHand[round * 1000] + builtIn[round * 1000];
}
console.log(total);

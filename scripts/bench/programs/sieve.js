function countPrimes(limit) {
  const isPrime = [];
  for (let n = 0; n <= limit; n++) {
    isPrime.push(true);
  }
  let count = 0;
  for (let n = 2; n <= limit; n++) {
    if (isPrime[n]) {
      count += 1;
      for (let multiple = n * 2; multiple <= limit; multiple += n) {
        isPrime[multiple] = false;
      }
    }
  }
  return count;
}

let total = 0;
for (let round = 1; round <= 15; round++) {
  total += countPrimes(300000 + round);
}
console.log(total);

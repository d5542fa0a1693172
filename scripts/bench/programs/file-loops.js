const size = 4000;
let total = 0;

for (let i = 1; i <= size; i++) {
  for (let j = 1; j <= size; j++) {
    if ((i + j) % 3 === 0) {
      total += (i * j) % 7;
    } else {
      total += 1;
    }
  }
}
console.log(total);

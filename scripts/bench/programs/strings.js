const products = ["bolt", "washer", "hinge", "bracket", "nail"];

function invoice(id) {
  const lines = [];
  for (let n = 1; n <= 200; n++) {
    let line = `${id}-${n}: ${products[n % 5].toUpperCase()}`;
    if (n % 3 === 0) {
      line += " (discounted)";
    }
    lines.push(`${line} x ${(n * id) % 97}`);
  }
  return lines.join("\n");
}

let total = 0;
for (let round = 1; round <= 2500; round++) {
  const text = invoice(round);
  total += text.length + text.indexOf("-150: ");
}
console.log(total);

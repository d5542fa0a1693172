const taxPercent = { DK: 25, DE: 19, GB: 20 };

function price(order) {
  let net = 0;
  for (const line of order.lines) {
    let amount = line.cents * line.quantity;
    if (line.category === "books" && line.quantity >= 3) {
      amount -= Math.floor(amount / 10);
    }
    net += amount;
  }
  if (order.customer.tier === "gold" || order.coupon === "SPRING") {
    net -= Math.floor(net / 20);
  }
  const tax = Math.floor((net * (taxPercent[order.customer.country] ?? 0)) / 100);
  const shipping = net > 20000 ? 0 : 495;
  return { id: order.id, gross: net + tax + shipping, review: net > 30000 };
}

function sampleOrder(id) {
  const lines = [];
  for (let n = 0; n <= id % 6; n++) {
    const category = ["books", "tools", "food"][(id + n) % 3];
    lines.push({ category, cents: 199 + ((id * (n + 7)) % 5000), quantity: 1 + (n % 4) });
  }
  const tier = id % 5 === 0 ? "gold" : "basic";
  const customer = { tier, country: ["DK", "DE", "GB", "US"][id % 4] };
  const sample = { id, customer, lines };
  if (id % 7 === 0) {
    sample.coupon = "SPRING";
  }
  return sample;
}

const orders = JSON.parse(JSON.stringify(Array.from({ length: 1000 }, (_, id) => sampleOrder(id))));

let total = 0;
for (let round = 1; round <= 1000; round++) {
  for (const each of orders) {
    const quote = price(each);
    if (!quote.review) {
      total += quote.gross;
    }
  }
}
console.log(total);

function grow(depth) {
  if (depth === 0) {
    return { left: null, right: null };
  }
  return { left: grow(depth - 1), right: grow(depth - 1) };
}

function count(tree) {
  return tree.left === null ? 1 : 1 + count(tree.left) + count(tree.right);
}

const longLived = grow(15);
let total = 0;
for (let round = 1; round <= 400; round++) {
  total += count(grow(12));
}
console.log(total + count(longLived));

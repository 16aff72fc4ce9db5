function build(depth) {
  return depth === 0 ? { left: null, right: null } : { left: build(depth - 1), right: build(depth - 1) };
}
function count(tree) {
  return tree === null ? 0 : 1 + count(tree.left) + count(tree.right);
}
const longLived = build(9);
for (let depth = 2; depth <= 8; depth += 2) {
  let nodes = 0;
  for (let round = 0; round < 4; round++) {
    nodes += count(build(depth));
  }
  console.log(depth, nodes);
}
console.log(count(longLived));

function makeCycle(id) {
  const left = { id, peer: null };
  const right = { id: -id, peer: left };
  left.peer = right;
  return left;
}
let sum = 0;
for (let i = 0; i < 20_000; i++) {
  const cycle = await new Promise((resolve) => resolve(makeCycle(i)));
  sum += cycle.peer.peer.id;
}
console.log(sum);
const survivor = makeCycle(7);
console.log(survivor);

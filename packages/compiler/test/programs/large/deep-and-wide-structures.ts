let nested = [];
for (let depth = 0; depth < 400; depth++) {
  nested = depth % 2 ? [nested, { depth }] : [{ depth }, nested];
}
const wide = Array.from({ length: 300 }, (_, id) => ({ inner: { id } }));
let chain = () => 0;
for (let i = 0; i < 60; i++) {
  const previous = chain;
  chain = () => previous() + i;
}
let sum = 0;
while (nested.length > 0) {
  const [child, leaf] = Array.isArray(nested[0]) ? nested : [nested[1], nested[0]];
  sum += leaf.depth;
  nested = child;
}
console.log(
  sum,
  wide.reduce((total, item) => total + item.inner.id, 0),
  chain(),
);

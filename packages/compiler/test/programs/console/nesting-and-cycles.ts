console.log({ a: { b: { c: { d: 1 } } } });
console.log([[[[1]]], [[[]]]]);
class Leaf {
  id = 1;
}
console.log({ a: { b: { leaf: new Leaf(), map: new Map([[1, 2]]), empty: {} } } });
const ring = { name: "ring" };
ring.self = ring;
console.log(ring);
const parent = { children: [] };
parent.children.push({ parent });
console.log(parent);
const shared = [1];
console.log({ first: shared, second: shared });

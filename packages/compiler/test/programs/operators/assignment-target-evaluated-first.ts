function trace(label, value) {
  console.log(label);
  return value;
}
const counts = { a: 1 };
trace("object", counts)[trace("key", "a")] += trace("value", 2);
trace("object", counts)[trace("key", "a")]++;
console.log(counts);
let node = { id: 1, next: null };
const first = node;
node.next = node = { id: 2, next: null };
console.log(first, node);
const list = [1];
function grow() {
  for (let i = 0; i < 40; i++) list.push(i);
  return 99;
}
list[0] += grow();
console.log(list[0], list.length);

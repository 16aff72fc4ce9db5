const queue = [1];
for (const item of queue) {
  if (item < 8) queue.push(item * 2, item * 2 + 1);
}
console.log(queue.join());
const shrinking = [1, 2, 3, 4, 5];
for (const item of shrinking) {
  console.log(item, shrinking.pop());
}
let source = [1, 2];
for (let item of source) {
  source = [];
  item *= 2;
  console.log(item);
}
const target = { last: 0 };
for (target.last of [5, 6]) console.log(target);

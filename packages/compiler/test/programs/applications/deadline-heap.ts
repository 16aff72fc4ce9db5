const heap = [];
function swap(a, b) {
  [heap[a], heap[b]] = [heap[b], heap[a]];
}
function insert(entry) {
  let at = heap.push(entry) - 1;
  while (at > 0 && heap[(at - 1) >> 1].due > heap[at].due) {
    swap(at, (at - 1) >> 1);
    at = (at - 1) >> 1;
  }
}
function takeFirst() {
  swap(0, heap.length - 1);
  const first = heap.pop();
  for (let at = 0, child = 1; child < heap.length; at = child, child = 2 * at + 1) {
    if (heap[child + 1]?.due < heap[child].due) child++;
    if (heap[at].due <= heap[child].due) break;
    swap(at, child);
  }
  return first;
}
const start = 2 ** 32 - 1000;
for (const period of [700, 310, 1130]) insert({ due: start + period, period });
for (let step = 0; step < 12; step++) {
  const entry = takeFirst();
  console.log(entry.period, entry.due, entry.due >>> 0);
  insert({ ...entry, due: entry.due + entry.period });
}

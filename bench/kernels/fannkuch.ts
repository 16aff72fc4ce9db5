function flipsOf(order: number[], scratch: number[]): number {
  for (let i = 0; i < order.length; i++) scratch[i] = order[i];
  let flips = 0;
  for (let top = scratch[0]; top !== 0; top = scratch[0]) {
    for (let low = 0, high = top; low < high; low++, high--) {
      const held = scratch[low];
      scratch[low] = scratch[high];
      scratch[high] = held;
    }
    flips++;
  }
  return flips;
}

/** Steps to the next permutation, unless this was the last. */
function advance(order: number[], turns: number[]): boolean {
  for (let last = 1; last < order.length; last++) {
    const first = order[0];
    for (let i = 0; i < last; i++) order[i] = order[i + 1];
    order[last] = first;
    turns[last]++;
    if (turns[last] <= last) return true;
    turns[last] = 0;
  }
  return false;
}

function fannkuch(size: number): number {
  const order = Array.from({ length: size }, (_, index) => index);
  const scratch = new Array<number>(size).fill(0);
  const turns = new Array<number>(size).fill(0);
  let most = 0;
  let total = 0;
  do {
    const flips = flipsOf(order, scratch);
    most = Math.max(most, flips);
    total += flips;
  } while (advance(order, turns));
  return total * 100 + most;
}

console.log(fannkuch(7));
console.log("done");
setTimeout(() => {}, 3_600_000);

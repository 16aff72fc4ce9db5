// The object lies on the stack. gcc must not take a store to be unseen because its function never returns.
function stop(state: { done: number }, count: number): never {
  state.done = count;
  throw new Error("stop");
}

let sum = 0;
for (let i = 0; i < 10; i++) {
  for (let j = 0; j < 4; j++) {
    const state = { done: 0 };
    try {
      stop(state, i + j);
    } catch {
      sum = (sum + state.done) | 0;
    }
  }
}
console.log(sum);

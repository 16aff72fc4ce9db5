// The count is zero already. The flag is not, once it has been set, and the last store follows a call that has the object.
function subject() {
  const state = { count: 0, isReady: true, next: undefined };
  state.isReady = false;
  change(state);
  state.count = 0;
  return state;
}
function change(state) {
  state.count = __native.read32(0);
  state.next = String(state.count);
}
const { count, isReady, next } = subject();
console.log(count, isReady, next);

console.log("counter loads");
export let count = 0;
export function increment() {
  return ++count;
}
export default class Tally {
  readonly start = count;
}

import Tally, { count, increment } from "./counter.module.js";
import { bump, Tally as Renamed, count as shadowed } from "./facade.module.js";

console.log("main loads", count);
increment();
bump();
console.log(count, shadowed, bump === increment);
console.log(new Tally().start, Renamed === Tally);
function local() {
  const count = "local";
  return count;
}
const read = () => count;
console.log(local(), read(), increment(), read());

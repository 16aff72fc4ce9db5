import { board } from "@solder-os/board";
import { Stopwatch, sleep } from "@solder-os/timer";

// A 32-bit count of microseconds wraps after 72 minutes.
const watch = new Stopwatch(board);
watch.start();
await sleep(2 * 60 * 60 * 1000, { clock: board.clock });
console.log(watch.elapsedMs);

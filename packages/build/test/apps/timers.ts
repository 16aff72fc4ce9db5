import { board } from "@solder-os/board";
import { EventQueue } from "@solder-os/events";
import { Stopwatch, Ticker, Timeout } from "@solder-os/timer";

const watch = new Stopwatch(board);
const note = (name: string) => (): void => console.log(`${name} ${watch.elapsedMs}`);
const ticker = new Ticker(note("tick"), board);
const queue = new EventQueue(board);

watch.start();
ticker.start(20);
new Timeout(note("timeout"), board).start(30);
queue.callIn(10, note("cancelled")).cancel();
queue.callIn(70, () => ticker.stop());
setTimeout(note("standard"), 50);

import { board } from "@solder-os/board";
import { Timeout } from "@solder-os/timer";

console.log("before");
new Timeout(() => {
  throw new RangeError("too hot");
}, board).start(1);

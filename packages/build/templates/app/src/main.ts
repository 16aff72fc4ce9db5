import { board } from "@solder-os/board";
import { Led } from "@solder-os/drivers";
import { blink } from "./blink.js";

console.log(`Hello from ${board.name}`);
await blink(new Led(board.led), board.clock, 3);
console.log("Blinked 3 times");

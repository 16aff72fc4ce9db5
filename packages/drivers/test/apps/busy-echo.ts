import { board } from "@solder-os/board";
import { Serial } from "@solder-os/drivers";

const TOTAL = 64 * 1024;

const serial = new Serial(board.console, board);
const kept: Uint8Array[] = [];
let allocated = 0;
let echoed = 0;

console.log("ready");
for await (const chunk of serial) {
  // The chunk must outlive the collections that this garbage causes.
  for (let index = 0; index < chunk.length; index++) {
    kept[index & 7] = new Uint8Array(32).fill(index);
    allocated += kept[index & 7].length;
  }
  await serial.write(chunk);
  echoed += chunk.length;
  if (echoed >= TOTAL) break;
}
console.log(`${allocated} bytes allocated, ${serial.overruns} overruns`);
serial.close();

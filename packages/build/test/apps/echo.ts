import { board } from "@solder-os/board";
import { Serial } from "@solder-os/drivers";

const NEWLINE = 10;

const serial = new Serial(board.console, board);
const buffer = new Uint8Array(8);
console.log("ready");
for (;;) {
  const count = await serial.read(buffer);
  await serial.write(buffer.subarray(0, count));
  if (buffer[count - 1] === NEWLINE) break;
}
serial.close();

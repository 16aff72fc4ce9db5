import { board } from "@solder-os/board";
import { DigitalOut } from "@solder-os/drivers";

const output = new DigitalOut(board.pin("PA5"));
for (let count = 0; count < 1000; count++) output.write((count & 1) === 0);
console.log("done");

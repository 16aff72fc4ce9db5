// Copies a line from UART1 to both UART1 and UART2, by interrupt, and then works a pin.
import { board } from "@solder-os/board";

const NEWLINE = 0x0a;
const first = board.serial({ tx: "PD3", rx: "PD2" });
const second = board.serial({ tx: "PG1", rx: "PG0" });
first.configure(9600);
second.configure(9600);

let isComplete = false;
first.setHandler(() => {
  for (let byte = first.readByte(); byte >= 0; byte = first.readByte()) {
    first.writeByte(byte);
    second.writeByte(byte);
    if (byte === NEWLINE) isComplete = true;
  }
});
first.watch(true, false);
while (!isComplete) await new Promise<void>((resolve) => setTimeout(resolve, 10));

const pin = board.pin("PB6");
pin.configureInput("up");
pin.configureInput("down");
pin.configureOutput(true, "push-pull");
pin.write(false);

import { board } from "@solder-os/board";
import { Button, Led } from "@solder-os/drivers";

const led = new Led(board.led);
const button = new Button(board.button, board);

for (let presses = 1; ; presses++) {
  await button.waitForPress();
  led.on();
  console.log(`Press ${presses}`);
  await button.waitForRelease();
  led.off();
}

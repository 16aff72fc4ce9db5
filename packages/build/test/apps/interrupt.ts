import { board } from "@solder-os/board";
import { EventQueue } from "@solder-os/events";
import { Nvic } from "@solder-os/targets-cortex-m";
import { bus, processor } from "@solder-os/targets-cortex-m/native";

/** No driver uses it on either chip. */
const SPARE_INTERRUPT = 20;

const interrupts = new Nvic(bus, processor);
const event = new EventQueue(board).createEvent(() => console.log(`event: ${processor.inInterrupt()}`));
let calls = 0;

interrupts.setHandler(SPARE_INTERRUPT, () => {
  if (processor.inInterrupt()) calls++;
  event.post();
});

interrupts.setPending(SPARE_INTERRUPT);
console.log(`disabled: ${calls}`);
interrupts.enable(SPARE_INTERRUPT);
processor.synchronize();
console.log(`enabled: ${calls}`);

const state = interrupts.mask();
interrupts.setPending(SPARE_INTERRUPT);
console.log(`masked: ${calls}`);
interrupts.restore(state);
processor.synchronize();
console.log(`restored: ${calls}`);

import { Nvic } from "@solder-os/targets-cortex-m";
import { bus, processor } from "@solder-os/targets-cortex-m/native";

const SPARE_INTERRUPT = 20;
/** The write to it marks the handler's first statement in QEMU's log. */
const GPIOA_BSRR = 0x4002_0018;

const interrupts = new Nvic(bus, processor);
let calls = 0;
interrupts.setHandler(SPARE_INTERRUPT, () => {
  bus.write32(GPIOA_BSRR, 1);
  calls++;
});
interrupts.enable(SPARE_INTERRUPT);
interrupts.setPending(SPARE_INTERRUPT);
console.log(calls === 1 ? "done" : "the handler did not run");

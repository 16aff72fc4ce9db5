import { Nvic } from "@solder-os/targets-cortex-m";
import { bus, processor } from "@solder-os/targets-cortex-m/native";

const SPARE_INTERRUPT = 20;
const UNMAPPED_ADDRESS = 0x3000_0000;

const interrupts = new Nvic(bus, processor);
interrupts.setHandler(SPARE_INTERRUPT, () => bus.write32(UNMAPPED_ADDRESS, 1));
console.log("before");
interrupts.enable(SPARE_INTERRUPT);
interrupts.setPending(SPARE_INTERRUPT);
processor.synchronize();
console.log("after");

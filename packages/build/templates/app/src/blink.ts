import type { Led } from "@solder-os/drivers";
import type { Clock } from "@solder-os/hal";
import { sleep } from "@solder-os/timer";

const PHASE_MS = 100;

/** Takes its LED and clock as arguments, so that a test can give it others. */
export async function blink(led: Pick<Led, "on" | "off">, clock: Clock, times: number): Promise<void> {
  for (let count = 0; count < times; count++) {
    led.on();
    await sleep(PHASE_MS, { clock });
    led.off();
    await sleep(PHASE_MS, { clock });
  }
}

import type { Bus } from "@solder-os/hal";
import { SYSCTL, SYSCTL_RCC, SYSDIV_SHIFT } from "./registers.js";

const PLL_MHZ = 200;
export const CORE_MHZ = 25;

/** QEMU's PLL always runs, so only the divider is set. Silicon would also need its crystal and PLL started. */
export function startClock(bus: Bus): void {
  const divider = (PLL_MHZ / CORE_MHZ - 1) << SYSDIV_SHIFT;
  bus.write32(SYSCTL.RCC, (bus.read32(SYSCTL.RCC) & ~SYSCTL_RCC.SYSDIV) | SYSCTL_RCC.USESYSDIV | divider);
}

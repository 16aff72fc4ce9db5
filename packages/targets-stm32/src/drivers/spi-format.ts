import type { SpiCapabilities } from "@solder-os/hal";
import type { Route } from "../resources.js";
import type { SpiVersion } from "./spi-frames.js";

export interface SpiRoutes {
  readonly sclk: readonly Route[];
  readonly mosi: readonly Route[];
  readonly miso: readonly Route[];
  readonly ssel: readonly Route[];
}

/** The clock is the bus's, over two to the power of one more than BR. */
export const SLOWEST_RATE = 7;

export function spiCapabilities(version: SpiVersion, clockHz: number, fastestRate: number): SpiCapabilities {
  return {
    minimumHz: (clockHz + 255) >> (SLOWEST_RATE + 1),
    maximumHz: clockHz >> (fastestRate + 1),
    bits: version.widths,
    slave: true,
    hardwareSelect: true,
    threeWire: version.hasThreeWire,
  };
}

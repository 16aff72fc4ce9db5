import type { SpiCapabilities, SpiFormat } from "@solder-os/hal";
import { SPI_CR1 } from "../registers.js";
import type { Route } from "../resources.js";

export interface SpiRoutes {
  readonly sclk: readonly Route[];
  readonly mosi: readonly Route[];
  readonly miso: readonly Route[];
  readonly ssel: readonly Route[];
}

/** The clock is the bus's, over two to the power of one more than BR. */
export const SLOWEST_RATE = 7;

export function spiCapabilities(clockHz: number, fastestRate: number): SpiCapabilities {
  return {
    minimumHz: (clockHz + 255) >> (SLOWEST_RATE + 1),
    maximumHz: clockHz >> (fastestRate + 1),
    bits: [8, 16],
    slave: true,
    hardwareSelect: true,
    threeWire: true,
  };
}

/** The format's part of CR1. */
export function formatBits(format: SpiFormat): number {
  let bits = format.bits === 16 ? SPI_CR1.DFF : 0;
  if ((format.mode & 1) !== 0) bits |= SPI_CR1.CPHA;
  if ((format.mode & 2) !== 0) bits |= SPI_CR1.CPOL;
  return format.lsbFirst === true ? bits | SPI_CR1.LSBFIRST : bits;
}

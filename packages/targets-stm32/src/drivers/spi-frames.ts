import type { Bus, SpiFormat } from "@solder-os/hal";
import { field } from "../fields.js";
import { SPI_CR2 as FIFO_CR2 } from "../g0-l4-registers.js";
import { SPI, SPI_CR1, SPI_SR } from "../registers.js";

/** What differs between the versions of SPI: the widths of frames, and how they pass through DR. */
export interface SpiVersion {
  readonly widths: readonly number[];
  readonly hasThreeWire: boolean;
  /** The width's part of CR1, and its part of CR2. */
  control1For(bits: number): number;
  control2For(bits: number): number;
  put(bus: Bus, base: number, bits: number, frame: number): void;
  take(bus: Bus, base: number, bits: number): number;
  /** Drops what has been received. */
  discard(bus: Bus, base: number): void;
}

/** The format's part of CR1. */
export function formatBits(version: SpiVersion, format: SpiFormat): number {
  let bits = version.control1For(format.bits);
  if ((format.mode & 1) !== 0) bits |= SPI_CR1.CPHA;
  if ((format.mode & 2) !== 0) bits |= SPI_CR1.CPOL;
  return format.lsbFirst === true ? bits | SPI_CR1.LSBFIRST : bits;
}

/** That of the F4. */
export class PlainSpi implements SpiVersion {
  readonly widths = [8, 16];
  readonly hasThreeWire: boolean = true;

  control1For(bits: number): number {
    return bits === 16 ? SPI_CR1.DFF : 0;
  }

  control2For(): number {
    return 0;
  }

  put(bus: Bus, base: number, _bits: number, frame: number): void {
    bus.write32(base + SPI.DR, frame);
  }

  take(bus: Bus, base: number): number {
    return bus.read32(base + SPI.DR);
  }

  discard(bus: Bus, base: number): void {
    bus.read32(base + SPI.DR);
  }
}

/** On three wires the unit lets go of its clock between frames, and an F1 has no pull that could keep that idle. */
export class F1Spi extends PlainSpi {
  override readonly hasThreeWire = false;
}

const FIFO_BYTES = 4;

/** That of the G0 and the L4. An access wider than a short frame would move two. */
export class FifoSpi implements SpiVersion {
  readonly widths = [4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16];
  readonly hasThreeWire = true;

  control1For(): number {
    return 0;
  }

  control2For(bits: number): number {
    return field(FIFO_CR2.DS, bits - 1) | (bits <= 8 ? FIFO_CR2.FRXTH : 0);
  }

  put(bus: Bus, base: number, bits: number, frame: number): void {
    if (bits <= 8) bus.write8(base + SPI.DR, frame);
    else bus.write16(base + SPI.DR, frame);
  }

  take(bus: Bus, base: number, bits: number): number {
    return (bits <= 8 ? bus.read8(base + SPI.DR) : bus.read16(base + SPI.DR)) & ((1 << bits) - 1);
  }

  discard(bus: Bus, base: number): void {
    const isShort = (bus.read32(base + SPI.CR2) & FIFO_CR2.FRXTH) !== 0;
    for (let left = FIFO_BYTES; left > 0 && (bus.read32(base + SPI.SR) & SPI_SR.RXNE) !== 0; left--) {
      this.take(bus, base, isShort ? 8 : 16);
    }
  }
}

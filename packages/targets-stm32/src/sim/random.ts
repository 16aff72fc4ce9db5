import { type Machine, RegisterBlock, registerArray, SimError } from "@solder-os/sim";
import { UNIQUE_ID } from "../drivers/ethernet.js";
import { RNG, RNG_CR, RNG_SR } from "../f429-registers.js";
import type { Unit } from "../units.js";
import type { RccModel } from "./rcc.js";

/** Forty cycles of 48 MHz. */
const WORD_NS = 833;

/** Its words come from the machine's seed. */
export function mapRandom(machine: Machine, rcc: RccModel, unit: Unit): void {
  let readyNs = 0;
  const restart = (): void => {
    readyNs = machine.time.nowNs + WORD_NS;
  };
  const isReady = (): boolean => rng.has("CR", RNG_CR.RNGEN) && machine.time.nowNs >= readyNs;
  const rng: RegisterBlock = new RegisterBlock<string>({
    name: "RNG",
    base: unit.base,
    size: 0x400,
    clocked: rcc.attach(unit, () => rng.reset()),
    registers: {
      CR: { offset: RNG.CR, bits: RNG_CR.RNGEN, write: restart },
      SR: { offset: RNG.SR, access: "read-only", read: () => (isReady() ? RNG_SR.DRDY : 0) },
      DR: {
        offset: RNG.DR,
        access: "read-only",
        read() {
          rcc.requireGeneratorClock();
          if (!isReady()) throw new SimError("no word is ready");
          restart();
          return Math.floor(machine.random.fraction() * 2 ** 32);
        },
      },
    },
  });
  machine.bus.map(rng);
}

/** It comes from the machine's seed. */
export function mapSerialNumber(machine: Machine): void {
  const registers = registerArray("BYTE", 12, (offset) => ({
    offset,
    reset: Math.floor(machine.random.fraction() * 256),
    widths: [8],
    access: "read-only",
  }));
  machine.bus.map(new RegisterBlock({ name: "UID", base: UNIQUE_ID, size: 12, registers }));
}

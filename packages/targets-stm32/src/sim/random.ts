import { type Machine, RegisterBlock, registerArray, SimError } from "@solder-os/sim";
import { UNIQUE_ID } from "../drivers/ethernet.js";
import { RNG_UNIT } from "../drivers/random.js";
import { RNG, RNG_CR, RNG_SR } from "../f429-registers.js";
import type { RccModel } from "./rcc.js";

/** Forty cycles of 48 MHz. */
const WORD_NS = 833;

/** The generator, and the chip's serial number. Both come from the machine's seed. */
export function mapRandom(machine: Machine, rcc: RccModel): void {
  const draw = (range: number): number => Math.floor(machine.random.fraction() * range);
  let readyNs = 0;
  const restart = (): void => {
    readyNs = machine.time.nowNs + WORD_NS;
  };
  const isReady = (): boolean => rng.has("CR", RNG_CR.RNGEN) && machine.time.nowNs >= readyNs;
  const rng: RegisterBlock = new RegisterBlock<string>({
    name: "RNG",
    base: RNG_UNIT.base,
    size: 0x400,
    clocked: rcc.attach(RNG_UNIT, () => rng.reset()),
    registers: {
      CR: { offset: RNG.CR, bits: RNG_CR.RNGEN, write: restart },
      SR: { offset: RNG.SR, access: "read-only", read: () => (isReady() ? RNG_SR.DRDY : 0) },
      DR: {
        offset: RNG.DR,
        access: "read-only",
        read() {
          if (!isReady()) throw new SimError("no word is ready");
          restart();
          return draw(2 ** 32);
        },
      },
    },
  });
  const registers = registerArray("BYTE", 12, (offset) => ({
    offset,
    reset: draw(256),
    widths: [8],
    access: "read-only",
  }));
  machine.bus.map(rng);
  machine.bus.map(new RegisterBlock({ name: "UID", base: UNIQUE_ID, size: 12, registers }));
}

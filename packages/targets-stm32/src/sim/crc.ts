import { type Machine, RegisterBlock } from "@solder-os/sim";
import { CRC, CRC_CR } from "../registers.js";
import type { Unit } from "../units.js";
import type { RccModel } from "./rcc.js";

export function mapCrc(machine: Machine, rcc: RccModel, unit: Unit): void {
  const crc: RegisterBlock = new RegisterBlock<string>({
    name: "CRC",
    base: unit.base,
    size: 0x400,
    clocked: rcc.attach(unit, () => crc.reset()),
    registers: {
      DR: {
        offset: CRC.DR,
        reset: 0xffff_ffff,
        write(word, previous) {
          let value = previous ^ word;
          for (let bit = 0; bit < 32; bit++) value = (value << 1) ^ (value < 0 ? 0x04c1_1db7 : 0);
          crc.set("DR", value);
        },
      },
      CR: {
        offset: CRC.CR,
        bits: CRC_CR.CR,
        write(value) {
          if (value) crc.reset();
        },
      },
    },
  });
  machine.bus.map(crc);
}

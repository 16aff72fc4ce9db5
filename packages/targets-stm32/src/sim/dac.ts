import { type Machine, RegisterBlock } from "@solder-os/sim";
import { DAC, DAC_CR } from "../can-dac-registers.js";
import type { AnalogOutRoutes } from "../drivers/dac.js";
import { SUPPLY_VOLTS } from "./analog.js";
import type { RccModel } from "./rcc.js";

/** An output reaches both rails, which the chip's buffer does not. */
export function mapDac(machine: Machine, rcc: RccModel, { first, second }: AnalogOutRoutes): void {
  const { unit } = first[0] ?? second[0];
  const channels = [
    { routes: first, enable: DAC_CR.EN1, data: "DHR12L1" },
    { routes: second, enable: DAC_CR.EN2, data: "DHR12L2" },
  ];
  const driven = new Set<string>();
  const write = (): void => {
    for (const { routes, enable, data } of channels) {
      for (const { pin } of routes) {
        if (dac.has("CR", enable)) {
          driven.add(pin);
          machine.pin(pin).voltage = ((dac.get(data) >> 4) * SUPPLY_VOLTS) / 4095;
        } else if (driven.delete(pin)) machine.pin(pin).voltage = undefined;
      }
    }
  };
  const dac: RegisterBlock = new RegisterBlock<string>({
    name: "DAC",
    base: unit.base,
    size: 0x400,
    clocked: rcc.attach(unit, () => dac.reset()),
    registers: {
      CR: { offset: DAC.CR, bits: DAC_CR.EN1 | DAC_CR.EN2, write },
      DHR12L1: { offset: DAC.DHR12L1, bits: 0xfff0, write },
      DHR12L2: { offset: DAC.DHR12L2, bits: 0xfff0, write },
    },
  });
  machine.bus.map(dac);
}

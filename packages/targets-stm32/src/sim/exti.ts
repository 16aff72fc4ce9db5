import { type Machine, RegisterBlock, type RegisterSpec, registerArray } from "@solder-os/sim";
import { type ExtiLayout, interruptOfLine } from "../drivers/exti-lines.js";
import type { RtcLayout } from "../drivers/rtc-counter.js";
import { EXTI, SYSCFG } from "../registers.js";
import type { PortModel } from "./gpio.js";
import type { RccModel } from "./rcc.js";

const LINES = 0x7f_ffff;

/** Sets the level that a peripheral gives its line. */
export type RaiseLine = (line: number, level: boolean) => void;

/** SYSCFG or the AFIO: the choice of a port for each line, and whatever else the family has there. */
export function mapSelector(
  machine: Machine,
  rcc: RccModel,
  layout: ExtiLayout,
  name: string,
  others: Record<string, RegisterSpec>,
): RegisterBlock {
  const choices = registerArray("EXTICR", 4, (index) => ({
    offset: SYSCFG.EXTICR1 + index * 4,
    bits: 0xffff,
  }));
  const clocked = (): boolean => rcc.isOpen(layout.clockRegister, layout.clockMask);
  return machine.bus.map(
    new RegisterBlock({
      name,
      base: layout.selector,
      size: 0x400,
      clocked,
      registers: { ...choices, ...others },
    }),
  );
}

/** For each interrupt, the mask of the pins' lines that raise it. */
export function pinMasks(interruptOf: (line: number) => number): Map<number, number> {
  const masks = new Map<number, number>();
  for (let line = 0; line < 16; line++)
    masks.set(interruptOf(line), (masks.get(interruptOf(line)) ?? 0) | (1 << line));
  return masks;
}

export function followPins(
  ports: readonly PortModel[],
  selectedPort: (line: number) => number,
  edge: (line: number, rising: boolean) => void,
): void {
  for (const [index, port] of ports.entries()) {
    for (const { line, wire } of port.pads) {
      wire.onEdge((level) => {
        if (selectedPort(line) === index && !port.isAnalog(line)) edge(line, level);
      });
    }
  }
}

/** That of the F1, the F4 and the L4. */
export function mapExti(
  machine: Machine,
  layout: ExtiLayout,
  selector: RegisterBlock,
  ports: readonly PortModel[],
  rtc: Pick<RtcLayout, "alarmLine" | "alarmInterrupt"> & Partial<RtcLayout>,
): RaiseLine {
  const masks = pinMasks(interruptOfLine).set(rtc.alarmInterrupt, 1 << rtc.alarmLine);
  if (rtc.wakeUpInterrupt && rtc.wakeUpLine) masks.set(rtc.wakeUpInterrupt, 1 << rtc.wakeUpLine);
  const exti: RegisterBlock = new RegisterBlock<string>({
    name: "EXTI",
    base: layout.base,
    size: 0x400,
    registers: {
      IMR: { offset: EXTI.IMR, bits: LINES },
      RTSR: { offset: EXTI.RTSR, bits: LINES },
      FTSR: { offset: EXTI.FTSR, bits: LINES },
      PR: { offset: EXTI.PR, bits: LINES, clearedByOne: LINES },
    },
    update() {
      for (const [interrupt, mask] of masks)
        machine.core.nvic.setLine(interrupt, exti.has("PR", mask & exti.get("IMR")));
    },
  });
  machine.bus.map(exti);

  function edge(line: number, rising: boolean): void {
    if (exti.has(rising ? "RTSR" : "FTSR", exti.get("IMR") & (1 << line))) exti.setBits("PR", 1 << line);
  }
  followPins(ports, (line) => selector.field(`EXTICR${line >> 2}`, 15 << ((line & 3) * 4)), edge);
  const levels: boolean[] = [];
  return (line, level) => {
    if (level !== (levels[line] ?? false)) edge(line, level);
    levels[line] = level;
  };
}

import { type Machine, RegisterBlock, SimError } from "@solder-os/sim";
import { Setting, WITHOUT_JTAG } from "../drivers/gpio-f1.js";
import { SWO_PIN } from "../drivers/trace.js";
import { LINES } from "../families/f1/layout.js";
import { AFIO, AFIO_MAPR, BASE, GPIO, RCC, RCC_APB2ENR } from "../families/f1/registers.js";
import { GPIO_STRIDE } from "../registers.js";
import { mapSelector } from "./exti.js";
import { type Pad, type PinFunction, type PortModel, padsOf, pinFunctionsIn, portNameOf } from "./gpio.js";
import { bitsOf, type RccModel } from "./rcc.js";

const ALL_FLOATING = 0x4444_4444;
const JTAG_PINS = ["PA15", "PB3", "PB4"];
/** The roles that a unit only ever reads, and those that it only ever drives. SPI's may be either. */
const READ = /_(rx|cts|ssel)$/;
const DRIVEN = /_(tx|rts|scl|sda|channel\d)$/;

class Port implements PortModel {
  readonly pads: readonly Pad[];
  readonly registers: RegisterBlock;

  constructor(machine: Machine, rcc: RccModel, port: number, write: () => void) {
    this.pads = padsOf(machine, port);
    this.registers = new RegisterBlock<string>({
      name: portNameOf(port),
      base: BASE.GPIOA + port * GPIO_STRIDE,
      size: GPIO_STRIDE,
      clocked: () => rcc.isOpen(BASE.RCC + RCC.APB2ENR, RCC_APB2ENR.IOPAEN << port),
      registers: {
        CRL: { offset: GPIO.CRL, reset: ALL_FLOATING, write },
        CRH: { offset: GPIO.CRH, reset: ALL_FLOATING, write },
        IDR: { offset: GPIO.IDR, access: "read-only", read: () => this.#levels() },
        ODR: { offset: GPIO.ODR, bits: 0xffff, write: () => this.drive() },
        BSRR: {
          offset: GPIO.BSRR,
          access: "write-only",
          write: (value) => {
            this.registers.set("ODR", (this.registers.get("ODR") & ~(value >>> 16)) | (value & 0xffff));
            this.drive();
          },
        },
      },
    });
    machine.bus.map(this.registers);
  }

  settingOf(line: number): number {
    return this.registers.field(line < 8 ? "CRL" : "CRH", 15 << ((line & 7) * 4));
  }

  isAnalog(line: number): boolean {
    return this.settingOf(line) === Setting.analog;
  }

  reachesConverter(line: number): boolean {
    return this.isAnalog(line);
  }

  drive(): void {
    for (const { line, terminal } of this.pads) {
      const setting = this.settingOf(line);
      const level = this.registers.has("ODR", 1 << line);
      const isOutput = (setting & Setting.fast) !== 0 && !(setting & Setting.alternate);
      const isPulled = setting === Setting.pulled;
      if (isPulled) terminal.pull(level ? "up" : "down");
      terminal.drive(!isOutput || (setting & Setting.openDrain && level) ? undefined : level);
      if (!isPulled) terminal.pull("none");
    }
  }

  #levels(): number {
    const high = this.pads.filter(({ line, wire }) => wire.level && !this.isAnalog(line));
    return high.reduce((levels, { line }) => levels | (1 << line), 0);
  }
}

/**
 * The ports and the AFIO. A pin of an F1 has no choice of function: it serves every unit that is remapped to it. Here it
 * keeps the one that it has, or else takes the one that got its clock last.
 */
export class F1PinsModel {
  readonly afio: RegisterBlock;
  readonly ports: readonly Port[];
  readonly #machine: Machine;
  readonly #rcc: RccModel;
  readonly #functions: readonly PinFunction[];

  constructor(machine: Machine, rcc: RccModel, portCount: number, tables: readonly object[]) {
    const write = (): void => this.#apply();
    this.#machine = machine;
    this.#rcc = rcc;
    this.#functions = pinFunctionsIn(tables);
    this.afio = mapSelector(machine, rcc, LINES, "AFIO", {
      // SWJ_CFG reads as anything.
      MAPR: {
        offset: AFIO.MAPR,
        bits: bitsOf(AFIO_MAPR),
        read: (stored) => stored | AFIO_MAPR.SWJ_CFG,
        write,
      },
    });
    this.ports = Array.from({ length: portCount }, (_, port) => new Port(machine, rcc, port, write));
  }

  #functionOf({ wire }: Pad, setting: number): string | undefined {
    const isOutput = (setting & Setting.fast) !== 0;
    if (setting === Setting.analog || (isOutput && !(setting & Setting.alternate))) return undefined;
    const remapping = this.afio.get("MAPR");
    const possible = this.#functions
      .filter(
        ({ pin, alternate }) => pin === wire.name && (remapping & (alternate >> 16)) === (alternate & 0xffff),
      )
      .filter(
        ({ signal, unit }) => !(isOutput ? READ : DRIVEN).test(signal) && this.#rcc.recencyOf(unit) >= 0,
      )
      .sort((a, b) => this.#rcc.recencyOf(b.unit) - this.#rcc.recencyOf(a.unit))
      .map(({ signal }) => signal);
    const signal = possible.find((each) => each === this.#machine.mux.functionOf(wire)) ?? possible[0];
    if (signal !== undefined || !isOutput) return signal;
    if (wire.name === SWO_PIN) return "SWO";
    throw new SimError(`no unit that has a clock is remapped to ${wire.name}`);
  }

  #apply(): void {
    const { mux } = this.#machine;
    const debug = this.afio.field("MAPR", AFIO_MAPR.SWJ_CFG);
    if (debug > WITHOUT_JTAG) throw new SimError("that takes the debugger's pins away");
    const choices = this.ports.flatMap((port) =>
      port.pads.map((pad) => {
        const setting = port.settingOf(pad.line);
        if (debug !== WITHOUT_JTAG && JTAG_PINS.includes(pad.wire.name) && setting !== Setting.floating)
          throw new SimError(`${pad.wire.name} is JTAG's`);
        const openDrain = (setting & Setting.fast) !== 0 && (setting & Setting.openDrain) !== 0;
        return { pad, signal: this.#functionOf(pad, setting), openDrain };
      }),
    );
    // A signal leaves its old pin before it takes its new one.
    for (const { pad, signal } of choices)
      if (mux.functionOf(pad.wire) !== signal) mux.select(pad.wire, undefined);
    for (const port of this.ports) port.drive();
    for (const { pad, signal, openDrain } of choices) mux.select(pad.wire, signal, { openDrain });
  }
}

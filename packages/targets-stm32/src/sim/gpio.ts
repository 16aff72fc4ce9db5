import { type Machine, RegisterBlock, SimError, type Terminal, type Wire } from "@solder-os/sim";
import type { PortLayout } from "../drivers/gpio-v2.js";
import { GPIO as L4_GPIO } from "../families/l4/registers.js";
import type { Pinout } from "../pinout.js";
import { GPIO, GPIO_STRIDE } from "../registers.js";
import type { Route } from "../resources.js";
import type { RccModel } from "./rcc.js";

const Mode = { input: 0, output: 1, alternate: 2, analog: 3 } as const;
const PULLS = ["none", "up", "down"] as const;
/** A family's ports, and their MODER and PUPDR after a reset, from port A on. */
export interface PortsSpec extends PortLayout {
  readonly modes: readonly number[];
  readonly otherModes: number;
  readonly pulls: readonly number[];
  /** Whether each pin has a switch to the converter. */
  readonly hasSwitches?: boolean;
}

/** A reset gives five pins to the debug port. */
export const F4_PORTS = {
  modes: [0xa800_0000, 0x0000_0280],
  otherModes: 0,
  pulls: [0x6400_0000, 0x0000_0100],
};
const DEBUG_FUNCTIONS = { PA13: "SWDIO", PA14: "SWCLK", PA15: "JTDI", PB3: "SWO", PB4: "NJTRST" };

/** The signal of each "PIN/ALTERNATE". */
export type PinFunctions = ReadonlyMap<string, string>;

export interface PinFunction extends Route {
  readonly signal: string;
}

/** Names each route's signal after its unit and its key, as in "SPI1_sclk". */
export function pinFunctionsIn(tables: readonly object[]): PinFunction[] {
  const roles: [string, (Route & { channel?: number })[]][] = tables.flatMap((table) =>
    Object.entries(table),
  );
  return roles.flatMap(([role, routes]) =>
    routes.map((route) => ({ ...route, signal: `${route.unit.name}_${role}${route.channel ?? ""}` })),
  );
}

export function functionsOf(...tables: object[]): PinFunctions {
  const functions = new Map<string, string>();
  for (const [pin, name] of Object.entries(DEBUG_FUNCTIONS)) functions.set(`${pin}/0`, name);
  for (const { pin, alternate, signal } of pinFunctionsIn(tables))
    functions.set(`${pin}/${alternate}`, signal);
  return functions;
}

function letterOf(port: number): string {
  return String.fromCharCode(65 + port);
}

export function pinNamesOf(pinout: Pinout): string[] {
  const lines = Array.from({ length: 16 }, (_, line) => line);
  return pinout.lines.flatMap((mask, port) =>
    lines.filter((line) => mask & (1 << line)).map((line) => `P${letterOf(port)}${line}`),
  );
}

export interface Pad {
  readonly line: number;
  readonly wire: Wire;
  readonly terminal: Terminal;
}

export function portNameOf(port: number): string {
  return `GPIO${letterOf(port)}`;
}

export function padsOf(machine: Machine, port: number): Pad[] {
  return machine.pins
    .filter((wire) => wire.name[1] === letterOf(port))
    .map((wire) => ({ line: Number(wire.name.slice(2)), wire, terminal: wire.connect(portNameOf(port)) }));
}

export interface PortModel {
  readonly pads: readonly Pad[];
  isAnalog(line: number): boolean;
  reachesConverter(line: number): boolean;
}

/** A port of the F4, the G0 or the L4. */
export class GpioModel implements PortModel {
  readonly pads: readonly Pad[];
  readonly #machine: Machine;
  readonly #functions: PinFunctions;
  readonly #hasSwitches: boolean;
  readonly #registers: RegisterBlock;

  constructor(machine: Machine, rcc: RccModel, spec: PortsSpec, port: number, functions: PinFunctions) {
    const name = portNameOf(port);
    const write = (): void => this.#apply();
    this.#machine = machine;
    this.#functions = functions;
    this.#hasSwitches = spec.hasSwitches ?? false;
    this.pads = padsOf(machine, port);
    this.#registers = new RegisterBlock<string>({
      name,
      base: spec.base + port * GPIO_STRIDE,
      size: GPIO_STRIDE,
      clocked: () => rcc.isOpen(spec.clockRegister, 1 << port),
      registers: {
        MODER: { offset: GPIO.MODER, reset: spec.modes[port] ?? spec.otherModes, write },
        OTYPER: { offset: GPIO.OTYPER, bits: 0xffff, write },
        OSPEEDR: { offset: GPIO.OSPEEDR },
        PUPDR: { offset: GPIO.PUPDR, reset: spec.pulls[port], write },
        IDR: { offset: GPIO.IDR, access: "read-only", read: () => this.#levels() },
        ODR: { offset: GPIO.ODR, bits: 0xffff, write },
        BSRR: {
          offset: GPIO.BSRR,
          access: "write-only",
          write: (value) => {
            this.#registers.set("ODR", (this.#registers.get("ODR") & ~(value >>> 16)) | (value & 0xffff));
            this.#apply();
          },
        },
        AFRL: { offset: GPIO.AFRL, write },
        AFRH: { offset: GPIO.AFRH, write },
        ...(spec.hasSwitches && { ASCR: { offset: L4_GPIO.ASCR, bits: 0xffff } }),
      },
    });
    machine.bus.map(this.#registers);
    this.#apply();
  }

  isAnalog(line: number): boolean {
    return this.#registers.field("MODER", 3 << (line * 2)) === Mode.analog;
  }

  reachesConverter(line: number): boolean {
    return this.isAnalog(line) && (!this.#hasSwitches || this.#registers.has("ASCR", 1 << line));
  }

  #levels(): number {
    const high = this.pads.filter(({ line, wire }) => wire.level && !this.isAnalog(line));
    return high.reduce((levels, { line }) => levels | (1 << line), 0);
  }

  #functionOf({ line, wire }: Pad): string {
    const alternate = this.#registers.field(line < 8 ? "AFRL" : "AFRH", 15 << ((line & 7) * 4));
    const signal = this.#functions.get(`${wire.name}/${alternate}`);
    if (signal === undefined) throw new SimError(`${wire.name} has no alternate function ${alternate}`);
    return signal;
  }

  #apply(): void {
    const registers = this.#registers;
    for (const pad of this.pads) {
      const { line, wire, terminal } = pad;
      const mode = registers.field("MODER", 3 << (line * 2));
      const pull = PULLS.at(registers.field("PUPDR", 3 << (line * 2)));
      const openDrain = registers.has("OTYPER", 1 << line);
      const level = registers.has("ODR", 1 << line);
      if (pull === undefined) throw new SimError(`the pull of ${wire.name} is a reserved one`);
      terminal.pull(mode === Mode.analog ? "none" : pull);
      if (mode === Mode.alternate) terminal.drive(undefined);
      this.#machine.mux.select(wire, mode === Mode.alternate ? this.#functionOf(pad) : undefined, {
        openDrain,
      });
      terminal.drive(mode !== Mode.output || (openDrain && level) ? undefined : level);
    }
  }
}

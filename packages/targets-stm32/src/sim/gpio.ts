import { type Machine, RegisterBlock, SimError, type Terminal, type Wire } from "@solder-os/sim";
import type { Pinout } from "../pinout.js";
import { BASE, GPIO, GPIO_STRIDE, RCC_AHB1ENR } from "../registers.js";
import type { Route } from "../resources.js";
import type { RccModel } from "./rcc.js";

const Mode = { input: 0, output: 1, alternate: 2, analog: 3 } as const;
const PULLS = ["none", "up", "down"] as const;
/** A reset gives five pins to the debug port. */
const RESET_MODES = [0xa800_0000, 0x0000_0280];
const RESET_PULLS = [0x6400_0000, 0x0000_0100];
const DEBUG_FUNCTIONS = { PA13: "SWDIO", PA14: "SWCLK", PA15: "JTDI", PB3: "SWO", PB4: "NJTRST" };

/** The signal of each "PIN/ALTERNATE". */
export type PinFunctions = ReadonlyMap<string, string>;

/** Names each route's signal after its unit and its key, as in "SPI1_sclk". */
export function functionsOf(...tables: object[]): PinFunctions {
  const functions = new Map(Object.entries(DEBUG_FUNCTIONS).map(([pin, name]) => [`${pin}/0`, name]));
  for (const [role, routes] of tables.flatMap((table) => Object.entries(table))) {
    for (const route of routes as (Route & { channel?: number })[]) {
      functions.set(`${route.pin}/${route.alternate}`, `${route.unit.name}_${role}${route.channel ?? ""}`);
    }
  }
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

interface Pad {
  readonly line: number;
  readonly wire: Wire;
  readonly terminal: Terminal;
}

export class GpioModel {
  readonly pads: readonly Pad[];
  readonly #machine: Machine;
  readonly #functions: PinFunctions;
  readonly #registers: RegisterBlock;

  constructor(machine: Machine, rcc: RccModel, port: number, functions: PinFunctions) {
    const name = `GPIO${letterOf(port)}`;
    const write = (): void => this.#apply();
    this.#machine = machine;
    this.#functions = functions;
    this.pads = machine.pins
      .filter((wire) => wire.name[1] === letterOf(port))
      .map((wire) => ({ line: Number(wire.name.slice(2)), wire, terminal: wire.connect(name) }));
    this.#registers = new RegisterBlock<string>({
      name,
      base: BASE.GPIOA + port * GPIO_STRIDE,
      size: GPIO_STRIDE,
      clocked: () => rcc.registers.has("AHB1ENR", RCC_AHB1ENR.GPIOAEN << port),
      registers: {
        MODER: { offset: GPIO.MODER, reset: RESET_MODES[port], write },
        OTYPER: { offset: GPIO.OTYPER, bits: 0xffff, write },
        OSPEEDR: { offset: GPIO.OSPEEDR },
        PUPDR: { offset: GPIO.PUPDR, reset: RESET_PULLS[port], write },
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
      },
    });
    machine.bus.map(this.#registers);
    this.#apply();
  }

  isAnalog(line: number): boolean {
    return this.#registers.field("MODER", 3 << (line * 2)) === Mode.analog;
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

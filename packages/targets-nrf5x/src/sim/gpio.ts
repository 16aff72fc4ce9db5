import {
  type Line,
  type Machine,
  RegisterBlock,
  registerArray,
  SimError,
  type Terminal,
  type Wire,
} from "@solder-os/sim";
import { BASE, GPIO, GPIO_PIN_CNF } from "../registers/common.js";
import { BASE as NRF52840_BASE } from "../registers/nrf52840.js";

/** What the manual asks of a pin's GPIO settings before a peripheral uses it. */
type Need = "output" | "input" | "open-drain" | "high-drive" | "nothing";

class Pad {
  readonly wire: Wire;
  config: number = GPIO_PIN_CNF.INPUT_Disconnect;
  out = false;
  /** The peripheral's signal that overrides GPIO. */
  owner: Signal | undefined;
  readonly #terminal: Terminal;

  constructor(wire: Wire) {
    this.wire = wire;
    this.#terminal = wire.connect("the chip");
  }

  get senses(): boolean {
    return (this.config & GPIO_PIN_CNF.INPUT_Disconnect) === 0;
  }

  meets(need: Need): boolean {
    const drive = this.config & GPIO_PIN_CNF.DRIVE;
    if (need === "output") return (this.config & GPIO_PIN_CNF.DIR_Output) !== 0;
    if (need === "input") return this.senses && !this.meets("output");
    if (need === "open-drain") return this.senses && drive === GPIO_PIN_CNF.DRIVE_S0D1;
    return need === "nothing" || drive === GPIO_PIN_CNF.DRIVE_H0H1;
  }

  refresh(): void {
    const own = this.meets("output") ? this.out : undefined;
    const level = this.owner ? this.owner.output : own;
    const openDrain = (this.config & GPIO_PIN_CNF.DRIVE) === GPIO_PIN_CNF.DRIVE_S0D1;
    const pull = this.config & GPIO_PIN_CNF.PULL;
    // A pull comes before the driver lets go, and goes after it takes hold, so the wire never floats in between.
    if (pull !== 0) this.#terminal.pull(pull === GPIO_PIN_CNF.PULL_Pullup ? "up" : "down");
    this.#terminal.drive(openDrain && level ? undefined : level);
    if (pull === 0) this.#terminal.pull("none");
  }
}

/**
 * A peripheral's input or output. `PinMux` would not do here: on these chips GPIO keeps a pin's pull and drive, and
 * takes the pin back with no glitch.
 */
export class Signal implements Line {
  readonly name: string;
  output: boolean | undefined;
  readonly #pads: readonly Pad[];
  readonly #need: Need;
  readonly #listeners = new Set<(level: boolean) => void>();
  #pad: Pad | undefined;
  #stopListening: (() => void) | undefined;

  constructor(pads: readonly Pad[], name: string, need: Need) {
    this.#pads = pads;
    this.name = name;
    this.#need = need;
  }

  get level(): boolean {
    return this.#pad?.wire.level ?? true;
  }

  get attached(): boolean {
    return this.#pad !== undefined;
  }

  /** Takes the pin that a PSEL value names, if it names one. */
  attach(selection: number): void {
    if (selection >>> 31 === 1) return;
    const pad = this.#pads[selection];
    if (pad === undefined) throw new SimError(`${this.name} selects pin ${selection}, which the chip lacks`);
    if (pad.owner)
      throw new SimError(`${pad.wire.name} is selected by both ${pad.owner.name} and ${this.name}`);
    if (!pad.meets(this.#need))
      throw new SimError(`${this.name} needs ${pad.wire.name} to be configured as ${this.#need}`);
    this.#pad = pad;
    pad.owner = this;
    this.#stopListening = pad.wire.onEdge((level) => {
      for (const listener of [...this.#listeners]) listener(level);
    });
    pad.refresh();
  }

  detach(): void {
    const pad = this.#pad;
    if (pad === undefined) return;
    this.#stopListening?.();
    this.#pad = undefined;
    pad.owner = undefined;
    pad.refresh();
  }

  require(): void {
    if (!this.attached) throw new SimError(`no pin has the function ${this.name}`);
  }

  drive(level: boolean | undefined): void {
    this.output = level;
    this.#pad?.refresh();
  }

  connect(): Terminal {
    return { drive: (level) => this.drive(level), pull: () => {} };
  }

  onEdge(listener: (level: boolean) => void): () => void {
    this.#listeners.add(listener);
    return () => void this.#listeners.delete(listener);
  }
}

export class GpioModel {
  readonly pads: readonly Pad[];

  constructor(machine: Machine) {
    this.pads = machine.pins.map((wire) => new Pad(wire));
    this.#mapPort(machine, "P0", BASE.P0, this.pads.slice(0, 32));
    if (this.pads.length > 32) this.#mapPort(machine, "P1", NRF52840_BASE.P1, this.pads.slice(32));
  }

  signal(name: string, need: Need): Signal {
    return new Signal(this.pads, name, need);
  }

  /** The ports' ranges interleave, so each is mapped from its first register to its last. */
  #mapPort(machine: Machine, name: string, base: number, pads: readonly Pad[]): void {
    const first = GPIO.OUTSET;
    const latch =
      (level: boolean) =>
      (mask: number): void => {
        for (const pad of pads.filter((_, bit) => mask & (1 << bit))) {
          pad.out = level;
          pad.refresh();
        }
      };
    const bits = 2 ** pads.length - 1;
    const registers = {
      OUTSET: { offset: 0, bits, write: latch(true) },
      OUTCLR: { offset: GPIO.OUTCLR - first, bits, write: latch(false) },
      IN: {
        offset: GPIO.IN - first,
        access: "read-only" as const,
        read: () => pads.reduce((mask, pad, bit) => mask | (Number(pad.senses && pad.wire.level) << bit), 0),
      },
      ...registerArray("PIN_CNF", pads.length, (bit) => ({
        offset: GPIO.PIN_CNF0 - first + bit * 4,
        reset: GPIO_PIN_CNF.INPUT_Disconnect,
        bits:
          GPIO_PIN_CNF.DIR_Output | GPIO_PIN_CNF.INPUT_Disconnect | GPIO_PIN_CNF.PULL | GPIO_PIN_CNF.DRIVE,
        write(value) {
          pads[bit].config = value;
          pads[bit].refresh();
        },
      })),
    };
    machine.bus.map(
      new RegisterBlock({ name, base: base + first, size: GPIO.PIN_CNF0 - first + 32 * 4, registers }),
    );
  }
}

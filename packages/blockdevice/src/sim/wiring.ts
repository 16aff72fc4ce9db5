import type { QspiPins } from "@solder-os/hal";
import type { Machine, QspiStep, QspiWiring } from "@solder-os/sim";

export interface SpiTargetPins {
  readonly sclk: string;
  readonly mosi: string;
  readonly miso: string;
  readonly ssel: string;
}

/** A chip's side of one command, or of a part of one. */
export type Conversation<Result = void> = Generator<QspiStep, Result, number>;

/** The chip's lines, with the pull-up that a board gives its select. A data line named "NC" is left out. */
export function wire(machine: Machine, pins: SpiTargetPins | QspiPins): QspiWiring {
  const data = "mosi" in pins ? [pins.mosi, pins.miso] : [pins.io0, pins.io1, pins.io2, pins.io3];
  const ssel = machine.pin(pins.ssel);
  ssel.connect("the select's resistor").pull("up");
  const io = data.filter((name) => name !== "NC").map((name) => machine.pin(name));
  return { sclk: machine.pin(pins.sclk), ssel, io };
}

export function* receive(bytes: number): Conversation<number> {
  return yield { receive: bytes, lines: 1 };
}

export function* send(bytes: Iterable<number>): Conversation {
  for (const byte of bytes) yield { send: byte, lines: 1 };
}

import { SimError } from "./error.js";
import type { Line, Terminal, Wire } from "./wire.js";

interface Route {
  readonly wire: Wire;
  readonly pad: Terminal;
  readonly openDrain: boolean;
  readonly stopListening: () => void;
}

/** A peripheral's input or output, which reaches whichever pin is routed to it. */
class Signal implements Line {
  route: Route | undefined;
  output: boolean | undefined;
  readonly listeners = new Set<(level: boolean) => void>();

  /** High while it has no pin, as an idle serial line or chip select is. */
  get level(): boolean {
    return this.route?.wire.level ?? true;
  }

  connect(): Terminal {
    return {
      drive: (level) => {
        this.output = level;
        this.apply();
      },
      pull: (pull) => this.route?.pad.pull(pull),
    };
  }

  onEdge(listener: (level: boolean) => void): () => void {
    this.listeners.add(listener);
    return () => void this.listeners.delete(listener);
  }

  notify(level: boolean): void {
    for (const listener of [...this.listeners]) listener(level);
  }

  apply(): void {
    this.route?.pad.drive(this.route.openDrain && this.output ? undefined : this.output);
  }
}

/** Joins peripherals' signals, with names such as "SPI1_SCK", to pins. A signal has one pin at a time. */
export class PinMux {
  readonly #signals = new Map<string, Signal>();
  readonly #selected = new Map<Wire, string>();

  /** For a peripheral's model to give to a protocol helper. */
  signal(name: string): Line {
    return this.#signal(name);
  }

  /** Gives the pin to a signal, or back to GPIO with `undefined`. */
  select(wire: Wire, name: string | undefined, options: { openDrain?: boolean } = {}): void {
    const openDrain = options.openDrain ?? false;
    const earlier = this.#selected.get(wire);
    if (earlier !== undefined) {
      if (earlier === name && this.#signal(earlier).route?.openDrain === openDrain) return;
      this.release(earlier);
    }
    if (name === undefined) return;
    const signal = this.#signal(name);
    if (signal.route)
      throw new SimError(`${name} is routed to both ${signal.route.wire.name} and ${wire.name}`);
    const stopListening = wire.onEdge((level) => signal.notify(level));
    signal.route = { wire, pad: wire.connect(name), openDrain, stopListening };
    this.#selected.set(wire, name);
    signal.apply();
  }

  /** Takes the signal off its pin, if it has one. */
  release(name: string): void {
    const signal = this.#signal(name);
    const route = signal.route;
    if (route === undefined) return;
    signal.route = undefined;
    this.#selected.delete(route.wire);
    route.stopListening();
    route.pad.drive(undefined);
    route.pad.pull("none");
  }

  functionOf(wire: Wire): string | undefined {
    return this.#selected.get(wire);
  }

  /** The signal's pin. A model calls this as it starts to use the signal, which makes a wrong function an error. */
  require(name: string): Wire {
    const route = this.#signal(name).route;
    if (route === undefined) throw new SimError(`no pin has the function ${name}`);
    return route.wire;
  }

  #signal(name: string): Signal {
    const signal = this.#signals.get(name) ?? new Signal();
    this.#signals.set(name, signal);
    return signal;
  }
}

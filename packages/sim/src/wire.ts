import type { Pull } from "@solder-os/hal";
import { SimError } from "./error.js";

/** Something that a device can be attached to: a wire, or a peripheral's signal behind a `PinMux`. */
export interface Line {
  /** A floating line reads low. */
  readonly level: boolean;
  /** `name` stands for the device in errors. */
  connect(name: string): Terminal;
  /** Calls back when `level` changes. Returns a function that stops that. */
  onEdge(listener: (level: boolean) => void): () => void;
}

/** One device's hold on a line. */
export interface Terminal {
  /** `undefined` lets go. An open drain only ever drives `false`. */
  drive(level: boolean | undefined): void;
  pull(pull: Pull): void;
}

interface Connection {
  readonly name: string;
  level?: boolean;
  pull?: Pull;
}

function subscribe<Listener>(listeners: Set<Listener>, listener: Listener): () => void {
  listeners.add(listener);
  return () => void listeners.delete(listener);
}

/** A driver beats a pull, opposite pulls leave the wire floating, and opposite drivers are an error. */
export class Wire implements Line {
  readonly name: string;
  /** An analog source: a voltage, or one that depends on the time in nanoseconds. Only converters see it. */
  voltage: number | ((timeNs: number) => number) | undefined;
  readonly #connections: Connection[] = [];
  readonly #edgeListeners = new Set<(level: boolean) => void>();
  readonly #stateListeners = new Set<() => void>();
  #state: boolean | undefined;
  #stuck: boolean | undefined;

  constructor(name: string) {
    this.name = name;
  }

  get level(): boolean {
    return this.#state ?? false;
  }

  /** `undefined` while the wire floats. */
  get state(): boolean | undefined {
    return this.#state;
  }

  /** What a converter measures. */
  volts(timeNs: number, supplyVolts: number): number {
    if (typeof this.voltage === "function") return this.voltage(timeNs);
    return this.voltage ?? (this.level ? supplyVolts : 0);
  }

  connect(name: string): Terminal {
    const connection: Connection = { name };
    this.#connections.push(connection);
    return {
      drive: (level) => {
        const rival =
          level === undefined
            ? undefined
            : this.#connections.find((other) => other !== connection && other.level === !level);
        if (rival) {
          const [high, low] = level ? [name, rival.name] : [rival.name, name];
          throw new SimError(`contention on ${this.name}: ${high} drives it high and ${low} drives it low`);
        }
        connection.level = level;
        this.#settle();
      },
      pull: (pull) => {
        connection.pull = pull;
        this.#settle();
      },
    };
  }

  onEdge(listener: (level: boolean) => void): () => void {
    return subscribe(this.#edgeListeners, listener);
  }

  /** Calls back when `state` changes. */
  onChange(listener: () => void): () => void {
    return subscribe(this.#stateListeners, listener);
  }

  /** A fault: shorts the wire to a rail, whoever drives it, until called with `undefined`. */
  stick(level: boolean | undefined): void {
    this.#stuck = level;
    this.#settle();
  }

  #pulled(): boolean | undefined {
    const up = this.#connections.some(({ pull }) => pull === "up");
    const down = this.#connections.some(({ pull }) => pull === "down");
    return up === down ? undefined : up;
  }

  #settle(): void {
    const before = this.level;
    const driven = this.#connections.find(({ level }) => level !== undefined)?.level;
    const state = this.#stuck ?? driven ?? this.#pulled();
    if (state === this.#state) return;
    this.#state = state;
    for (const listener of this.#stateListeners) listener();
    const level = state ?? false;
    if (level !== before) for (const listener of [...this.#edgeListeners]) listener(level);
  }
}

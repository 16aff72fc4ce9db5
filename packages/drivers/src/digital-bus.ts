import type { Drive, PinGroup, Pull } from "@solder-os/hal";

export interface BusOutOptions {
  /** The value to start at. Defaults to 0. */
  readonly value?: number;
  /** Defaults to "push-pull". */
  readonly drive?: Drive;
}

export interface BusInOptions {
  /** Defaults to "none". */
  readonly pull?: Pull;
}

/** Outputs that show a number, with its lowest bit on the first pin. An interrupt handler may call `write`. */
export class BusOut {
  readonly #group: PinGroup;

  constructor(group: PinGroup, options?: BusOutOptions) {
    this.#group = group;
    group.configureOutput(options?.value ?? 0, options?.drive ?? "push-pull");
  }

  /** Bits that have no pin are ignored. */
  write(value: number): void {
    this.#group.write(value);
  }

  /** Disconnects the pins. */
  close(): void {
    this.#group.disconnect();
  }

  [Symbol.dispose](): void {
    this.close();
  }
}

/** Inputs that are read as a number, whose lowest bit is the first pin. An interrupt handler may call `read`. */
export class BusIn {
  readonly #group: PinGroup;

  constructor(group: PinGroup, options?: BusInOptions) {
    this.#group = group;
    group.configureInput(options?.pull ?? "none");
  }

  read(): number {
    return this.#group.read();
  }

  /** Disconnects the pins. */
  close(): void {
    this.#group.disconnect();
  }

  [Symbol.dispose](): void {
    this.close();
  }
}

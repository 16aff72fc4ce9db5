import type { Drive, Pin, Pull } from "@solder-os/hal";

/** A pin with no wire. An output reads what was written, and an input reads what it is pulled to. */
export class MemoryPin implements Pin {
  #output = false;
  #latch = false;
  #pulledUp = false;

  configureInput(pull: Pull): void {
    this.#output = false;
    this.#pulledUp = pull === "up";
  }

  configureOutput(level: boolean, _drive: Drive): void {
    this.#latch = level;
    this.#output = true;
  }

  disconnect(): void {
    this.configureInput("none");
  }

  read(): boolean {
    return this.#output ? this.#latch : this.#pulledUp;
  }

  write(level: boolean): void {
    this.#latch = level;
  }
}

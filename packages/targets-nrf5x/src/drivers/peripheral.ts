import type { Bus, Clock } from "@solder-os/hal";
import { ANY } from "../registers/common.js";

/** Reading the clock costs many accesses, so a wait does it only this often. */
const POLLS_PER_CLOCK_READING = 256;

/** A peripheral's interrupt number is its place among the 4 KiB blocks of the bus. */
export function interruptOf(base: number): number {
  return (base >> 12) & 0x7f;
}

/** An event's bit in INTENSET and INTENCLR is its place among the event registers. */
export function interruptBitOf(event: number): number {
  return 1 << ((event - 0x100) >> 2);
}

/** One peripheral's registers. Nordic gives them all one layout of tasks, events and interrupt enables. */
export class Peripheral {
  readonly bus: Bus;
  readonly base: number;

  constructor(bus: Bus, base: number) {
    this.bus = bus;
    this.base = base;
  }

  get interrupt(): number {
    return interruptOf(this.base);
  }

  read(offset: number): number {
    return this.bus.read32(this.base + offset);
  }

  write(offset: number, value: number): void {
    this.bus.write32(this.base + offset, value);
  }

  trigger(task: number): void {
    this.write(task, 1);
  }

  happened(event: number): boolean {
    return this.read(event) !== 0;
  }

  clear(event: number): void {
    this.write(event, 0);
    // The write is buffered. Until it lands, a handler that returned would be entered again.
    this.read(event);
  }

  interruptOn(event: number, enabled: boolean): void {
    this.write(enabled ? ANY.INTENSET : ANY.INTENCLR, interruptBitOf(event));
  }

  /** Triggers a task, and waits for the event that it is sure to cause. */
  run(task: number, event: number): void {
    this.clear(event);
    this.trigger(task);
    while (!this.happened(event)) {}
  }

  /** Waits for either event, and returns false if neither comes in time. */
  waitFor(event: number, otherEvent: number, clock: Clock, timeoutUs: number): boolean {
    const deadlineUs = clock.nowUs() + timeoutUs;
    for (let late = false; !late; ) {
      // The events are polled once more after the deadline, which a long interrupt may have used up.
      late = clock.nowUs() > deadlineUs;
      for (let poll = 0; poll < POLLS_PER_CLOCK_READING; poll++) {
        if (this.happened(event) || this.happened(otherEvent)) return true;
      }
    }
    return false;
  }
}

/** The address of a typed array's bytes, for EasyDMA. */
export function dmaAddress(bus: Bus, view: ArrayBufferView): number {
  return bus.addressOf(view as ArrayBufferView<ArrayBuffer>);
}

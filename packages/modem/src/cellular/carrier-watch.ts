import type { Alarm, Clock, Dispatcher, PinInterrupt, Task } from "@solder-os/hal";
import { FLAG } from "../ppp/framing.js";

const REPORT = "\r\nNO CARRIER\r";
/** A second of silence, in two waits: a busy program may find the first over before it has read what came. */
const QUIET_US = 500_000;
const QUIET_WAITS = 2;

/** Notices the end of a call, by the DCD line or by the modem's report. */
export class CarrierWatch {
  readonly #clock: Clock;
  readonly #quiet: Alarm;
  readonly #pin: PinInterrupt | undefined;
  readonly #edge: Task | undefined;
  #matched = 0;
  #waitsLeft = 0;

  constructor(
    clock: Clock,
    dispatcher: Dispatcher,
    pin: PinInterrupt | undefined,
    onLost: (reason: string) => void,
  ) {
    this.#clock = clock;
    this.#pin = pin;
    this.#quiet = clock.createAlarm(() => {
      if (this.#waitsLeft > 0) this.#awaitSilence(this.#waitsLeft);
      else onLost("the modem reported NO CARRIER");
    });
    if (pin === undefined) return;
    const edge = dispatcher.createTask(() => {
      if (pin.read()) onLost("the modem dropped DCD");
    });
    this.#edge = edge;
    pin.setHandler(() => edge.post());
    pin.watch(true, false);
  }

  /** A packet may hold the same words. But a flag ends every packet, so they count only if silence follows instead. */
  feed(bytes: Uint8Array, start: number, end: number): void {
    const wasSuspect = this.#matched === REPORT.length;
    let matched = this.#matched;
    for (let index = start; index < end; index++) {
      const byte = bytes[index];
      if (byte === FLAG) matched = 0;
      else if (matched === REPORT.length) continue;
      else if (byte === REPORT.charCodeAt(matched)) matched++;
      else matched = byte === REPORT.charCodeAt(0) ? 1 : 0;
    }
    this.#matched = matched;
    if (matched === REPORT.length) this.#awaitSilence(QUIET_WAITS);
    else if (wasSuspect) this.#quiet.cancel();
  }

  reset(): void {
    this.#matched = 0;
    this.#quiet.cancel();
    this.#edge?.cancel();
  }

  close(): void {
    this.reset();
    this.#pin?.close();
  }

  #awaitSilence(waits: number): void {
    this.#waitsLeft = waits - 1;
    this.#quiet.set(this.#clock.nowUs() + QUIET_US);
  }
}

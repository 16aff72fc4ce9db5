import { type AnalogInPort, invalidPin, Status } from "@solder-os/hal";
import { chipNameOf, hasPin } from "../pinout.js";
import type { Claim, Resources } from "../resources.js";

/** `pins` is in the order of the channels. */
export function channelOf(resources: Resources, name: string, pins: readonly string[]): number {
  const channel = pins.indexOf(chipNameOf(resources.pinout, name));
  if (channel >= 0 && hasPin(resources.pinout, name)) return channel;
  const present = pins.filter((pin) => hasPin(resources.pinout, pin));
  throw invalidPin(name, "an analog input", present);
}

/** Scales a result of 12 bits to 16, and leaves a status as it is. */
export function scaled(result: number): number {
  return result < 0 ? result : (result << 4) | (result >> 8);
}

/** A converter of 12 bits, which has its clock for as long as any of its inputs is open. */
export abstract class Converter {
  #inputs = 0;

  protected abstract start(): void;
  protected abstract stop(): void;
  /** Returns the result or a status. Interrupts must be masked. */
  abstract convert(channel: number): number;

  addInput(): void {
    if (this.#inputs++ === 0) this.start();
  }

  removeInput(): void {
    if (--this.#inputs === 0) this.stop();
  }
}

/** An input of the F1, the G0 or the L4. */
export class Stm32AnalogIn implements AnalogInPort {
  readonly bits = 12;
  readonly fullScaleMillivolts = 3300;
  readonly #resources: Resources;
  readonly #converter: Converter;
  readonly #claim: Claim;
  readonly #channel: number;

  constructor(resources: Resources, name: string, pins: readonly string[], converter: Converter) {
    this.#channel = channelOf(resources, name, pins);
    this.#resources = resources;
    this.#converter = converter;
    this.#claim = resources.claim([name]);
    // A disconnected pin is in analog mode.
    resources.pin(name).disconnect();
    converter.addInput();
  }

  read(): number {
    if (!this.#claim.held) return Status.closed;
    const { interrupts } = this.#resources;
    // Masked, because a handler may read another input.
    const state = interrupts.mask();
    const result = this.#converter.convert(this.#channel);
    interrupts.restore(state);
    return scaled(result);
  }

  close(): void {
    if (!this.#claim.held) return;
    this.#claim.held = false;
    this.#converter.removeInput();
  }
}

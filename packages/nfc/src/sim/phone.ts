import type { Antenna } from "@solder-os/nfc-port";
import { NfcError } from "../error.js";
import { frameSizes } from "../iso-dep/blocks.js";
import type { Transceive } from "../readers/transceive.js";
import { readType4Message, writeType4Message } from "../readers/type4.js";
import { IsoDepInitiator } from "./initiator.js";

export interface PhoneOptions {
  /** The longest frame that it takes, with the CRC. The default is 256. */
  readonly frameSize?: number;
}

/** Faults, by the number of the frame that the phone sends, from 0 for RATS. */
export interface TapOptions {
  /** The field goes while this frame is in the air. */
  readonly pullAwayAt?: number;
  readonly damagesFrame?: (frame: number) => boolean;
  readonly missesAnswer?: (frame: number) => boolean;
}

/** More than a tag may take to start, or to answer. */
const PATIENCE_MS = 100;
const SAK_ISO_DEP = 0x20;

function pause(delayMs: number): Promise<void> {
  return new Promise((resolve) => setTimeout(resolve, delayMs));
}

async function poll<Found>(probe: () => Found | undefined): Promise<Found | undefined> {
  for (let waited = 0; waited < PATIENCE_MS; waited++) {
    await pause(1);
    const found = probe();
    if (found !== undefined) return found;
  }
  return undefined;
}

/** A phone that taps a chip's model. It waits with `setTimeout`, so it runs inside `Machine.run`. */
export class Phone {
  /** How many frames it sent in its last tap. */
  frameCount = 0;
  readonly #antenna: Antenna;
  readonly #sizeCode: number;

  constructor(antenna: Antenna, { frameSize = 256 }: PhoneOptions = {}) {
    this.#antenna = antenna;
    this.#sizeCode = frameSizes.indexOf(frameSize);
    if (this.#sizeCode < 0)
      throw new NfcError("INVALID_ARGUMENT", `the frame size must be one of ${frameSizes.join(", ")}`);
  }

  read(options?: TapOptions): Promise<Uint8Array> {
    return this.tap((transceive) => readType4Message(transceive), options);
  }

  write(message: Uint8Array, options?: TapOptions): Promise<void> {
    return this.tap((transceive) => writeType4Message(transceive, message), options);
  }

  /** Activates the tag, lets `work` exchange APDUs with it, deselects it, and leaves. */
  async tap<Result>(
    work: (transceive: Transceive) => Promise<Result>,
    options: TapOptions = {},
  ): Promise<Result> {
    const antenna = this.#antenna;
    this.frameCount = 0;
    antenna.setField(true);
    try {
      const identity = await poll(() => antenna.select());
      if (identity === undefined || (identity.sak & SAK_ISO_DEP) === 0)
        throw new NfcError("NOT_FOUND", "no tag with ISO-DEP answers");
      await pause(1);
      const link = new IsoDepInitiator((frame) => this.#exchange(frame, options));
      await link.activate(this.#sizeCode);
      const result = await work((apdu) => link.transceive(apdu));
      await link.deselect();
      return result;
    } finally {
      antenna.setField(false);
      await pause(PATIENCE_MS);
    }
  }

  async #exchange(frame: Uint8Array, options: TapOptions): Promise<Uint8Array | undefined> {
    const number = this.frameCount++;
    this.#antenna.transmit(frame, options.damagesFrame?.(number));
    if (number === options.pullAwayAt)
      throw new NfcError("TIMED_OUT", `the phone was pulled away at frame ${number}`);
    const answer = await poll(() => this.#antenna.takeAnswer());
    return options.missesAnswer?.(number) ? undefined : answer;
  }
}

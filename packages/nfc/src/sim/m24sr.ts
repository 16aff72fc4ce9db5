import type { Antenna, TagIdentity } from "@solder-os/nfc-port";
import {
  attachI2cTarget,
  type I2cLines,
  type Line,
  type Machine,
  type Scheduled,
  SimError,
  type Terminal,
} from "@solder-os/sim";
import { crcA } from "../chips/crc-a.js";
import { GET_I2C_SESSION, KILL_RF_SESSION, M24SR_ADDRESS } from "../chips/m24sr-link.js";
import { DESELECT, isInformation, WAIT } from "../iso-dep/blocks.js";
import { IsoDepTarget } from "../iso-dep/target.js";
import { UPDATE_BINARY } from "../iso7816/apdu.js";
import { bytesOfWord } from "../type4-format.js";
import { airTimeNs } from "./air.js";
import { M24srFiles } from "./m24sr-files.js";

const COMMAND_NS = 200e3;
const PAGE_SIZE = 16;
const PAGE_NS = 5e6;
/** The chip asks for more time before a command that takes longer. */
const FRAME_WAIT_NS = 9.6e6;
const UID = Uint8Array.of(0x02, 0x84, 0x00, 0x11, 0x22, 0x33, 0x44);

/** An M24SR on I2C, by default of 8 KiB, with GPO low during a session. Passwords and the system file are missing. */
export class M24srModel implements Antenna {
  readonly #machine: Machine;
  readonly #files: M24srFiles;
  readonly #gpo: Terminal | undefined;
  readonly #radio: IsoDepTarget;
  #session: "wire" | "air" | undefined;
  #hasField = false;
  #isSelected = false;
  #inAir: Scheduled | undefined;
  #answer: Uint8Array | undefined;
  #received: number[] = [];
  #output: number[] = [];
  #busyUntilNs = 0;
  #afterExtension: (() => void) | undefined;

  constructor(
    machine: Machine,
    lines: I2cLines & { readonly gpo?: Line },
    options: { readonly size?: number } = {},
  ) {
    this.#machine = machine;
    this.#files = new M24srFiles(options.size ?? 8192);
    this.#gpo = lines.gpo?.connect("the M24SR's GPO");
    this.#radio = new IsoDepTarget(256, {
      onActivated: () => {},
      onCommand: (apdu) => {
        const reply = this.#files.process(apdu);
        if (this.#files.hasApplication) this.#setSession("air");
        return reply;
      },
      onHalt: () => this.#dropPhone(),
    });
    const device = {
      start: (address: number): boolean =>
        address === M24SR_ADDRESS && machine.time.nowNs >= this.#busyUntilNs,
      write: (byte: number): boolean => this.#onByte(byte),
      read: (): number => this.#output.shift() ?? 0xff,
      stop: (): void => this.#onStop(),
    };
    attachI2cTarget(machine.time, lines, device, "the M24SR");
  }

  /** The NDEF file: two bytes of length, and the message. */
  get memory(): Uint8Array {
    return this.#files.ndef;
  }

  setField(on: boolean): void {
    this.#hasField = on;
    if (on) return;
    this.#inAir?.cancel();
    this.#dropPhone();
  }

  select(): TagIdentity | undefined {
    if (!this.#hasField || this.#isSelected || this.#session === "wire") return undefined;
    this.#isSelected = true;
    this.#radio.reset();
    return { uid: UID, sak: 0x20 };
  }

  transmit(frame: Uint8Array, damaged = false): void {
    this.#answer = undefined;
    this.#inAir = this.#machine.time.after(airTimeNs(frame.length), () => {
      if (this.#isSelected && !damaged) this.#answer = this.#radio.receive(frame)?.slice();
    });
  }

  takeAnswer(): Uint8Array | undefined {
    const answer = this.#answer;
    this.#answer = undefined;
    return answer;
  }

  #setSession(session: "wire" | "air" | undefined): void {
    if (session !== "air") this.#files.deselect();
    this.#session = session;
    this.#gpo?.drive(session ? false : undefined);
  }

  #dropPhone(): void {
    this.#isSelected = false;
    if (this.#session === "air") this.#setSession(undefined);
  }

  #onByte(byte: number): boolean {
    const isFirst = this.#received.length === 0;
    if (isFirst && (byte === KILL_RF_SESSION || (byte === GET_I2C_SESSION && this.#session !== "air"))) {
      this.#isSelected = false;
      this.#setSession("wire");
      return true;
    }
    if (this.#session === "wire") this.#received.push(byte);
    return this.#session === "wire";
  }

  #onStop(): void {
    const frame = Uint8Array.from(this.#received.splice(0));
    if (frame.length === 0) return;
    if (crcA(frame) !== 0) throw new SimError("the M24SR got a frame with a wrong CRC");
    const extended = this.#afterExtension;
    this.#afterExtension = undefined;
    if (frame[0] === DESELECT) {
      this.#setSession(undefined);
      this.#respond([DESELECT], COMMAND_NS);
    } else if (frame[0] === WAIT && extended) {
      extended();
    } else if (isInformation(frame[0])) {
      this.#onCommand(frame[0], frame.subarray(1, -2));
    } else {
      throw new SimError(`the M24SR got a block that begins with 0x${frame[0].toString(16)}`);
    }
  }

  #onCommand(first: number, apdu: Uint8Array): void {
    const takesNs = apdu[1] === UPDATE_BINARY ? Math.ceil(apdu[4] / PAGE_SIZE) * PAGE_NS : COMMAND_NS;
    const carryOut = (): void => {
      const { status, data = [] } = this.#files.process(apdu);
      this.#respond([first, ...data, ...bytesOfWord(status)], takesNs);
    };
    if (takesNs <= FRAME_WAIT_NS) {
      carryOut();
    } else {
      this.#afterExtension = carryOut;
      this.#respond([WAIT, Math.ceil(takesNs / FRAME_WAIT_NS)], COMMAND_NS);
    }
  }

  #respond(bytes: number[], afterNs: number): void {
    const crc = crcA(Uint8Array.from(bytes));
    this.#output = [...bytes, crc & 0xff, crc >> 8];
    this.#busyUntilNs = this.#machine.time.nowNs + afterNs;
  }
}

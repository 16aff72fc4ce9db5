import { skip, test } from "@solder-os/testing";
import type { Board } from "../board.js";
import type { CanFrame } from "../can.js";
import type { I2cPins } from "../i2c.js";
import type { QspiCommand, QspiPins } from "../qspi.js";
import type { SerialSettings } from "../serial.js";
import type { SpiFormat, SpiPins, SpiSlavePins } from "../spi.js";

export interface Edge {
  readonly timeUs: number;
  readonly level: boolean;
}

export interface I2cScript {
  readonly address: number;
  readonly replies?: readonly number[];
  /** How many bytes it acknowledges. Defaults to all. */
  readonly accepts?: number;
  readonly stretchUs?: number;
}

/** It waits for a stretched clock for as long as that takes. */
export interface I2cMaster {
  /** "W" or "R" with an address, each byte read, "refused" for a NACK, and "stop". */
  readonly log: readonly string[];
  /** Queues a transaction, and returns at once: a write if there are bytes, and then a read of so many. */
  start(address: number, bytes: readonly number[] | undefined, readCount: number): void;
}

export interface QspiRecord {
  /** The values of the instruction, address and alt phases that the command has. */
  readonly header: readonly number[];
  readonly data: readonly number[];
}

export interface CanPeer {
  readonly received: readonly CanFrame[];
  send(frame: CanFrame): void;
}

export interface RadioPeer {
  /** `gapUs` is from the end of its own last frame to the start of this one. */
  readonly received: readonly { readonly frame: Uint8Array; readonly gapUs: number }[];
  /** What it gives is sent when an acknowledgement would be. */
  answer: ((frame: Uint8Array) => Uint8Array | undefined) | undefined;
  send(frame: Uint8Array, isDamaged: boolean): void;
  jam(durationUs: number): void;
}

/** Instruments and devices outside the chip. The arrays that it returns grow as things happen. */
export interface Bench {
  /**
   * True in an emulator whose serial and SPI controllers move whole bytes, in no time and on no pin. The cases then
   * leave out what only a wire would show. Its arrays need only be up to date after `wait`.
   */
  readonly movesWholeBytes?: boolean;
  nowUs(): number;
  /** Blocks, with interrupts running. */
  wait(durationUs: number): void;
  drive(pin: string, level: boolean | undefined): void;
  /** `undefined` while the pin floats. */
  level(pin: string): boolean | undefined;
  setMillivolts(pin: string, millivolts: number): void;
  millivolts?(pin: string): number;
  /** Another node on the board's CAN bus. */
  canPeer?(bitRate: number): CanPeer;
  /** Another radio, in range of the board's. */
  radioPeer?(channel: number): RadioPeer;
  recordEdges(pin: string): readonly Edge[];
  /** Notes the cause of each reset in place of resetting. */
  recordResets(): readonly string[];
  traced(port: number): readonly number[];
  placeInFlash(bytes: Uint8Array<ArrayBuffer>): void;
  uartPeer(
    settings: SerialSettings,
    baudRate: number,
  ): { readonly received: readonly number[]; send(bytes: readonly number[]): void };
  /** The far end of the board's cable. */
  ethernet(): {
    readonly received: readonly Uint8Array[];
    send(frame: Uint8Array, isDamaged?: boolean): void;
    setPlugged(isPlugged: boolean): void;
  };
  /** Returns the frames received. */
  spiTarget(pins: SpiPins, format: SpiFormat, replies: readonly (number | undefined)[]): readonly number[];
  /** Returns a function that makes one blocking transfer. */
  spiMaster(pins: SpiSlavePins, format: SpiFormat): (frames: readonly number[]) => readonly number[];
  /** Returns a log of "W" or "R" with an address, each byte written, "read" and "stop". */
  i2cTarget(pins: I2cPins, script: I2cScript): readonly string[];
  /** It brings the bus's pull-up resistors. */
  i2cMaster?(pins: I2cPins): I2cMaster;
  /** Answers the command from `memory`, or records its data if there is none. */
  qspiTarget(pins: QspiPins, command: QspiCommand, memory?: readonly number[]): readonly QspiRecord[];
}

/** Gives each case its board. */
export interface Rig {
  run(body: (board: Board) => void | Promise<void>): Promise<void>;
  /** Absent where there are no outside devices. The cases that need them are then skipped, and cost no flash. */
  readonly runOnBench?: (body: (board: Board, bench: Bench) => void | Promise<void>) => Promise<void>;
}

/** For firmware: every case runs on this one board. */
export function boardRig(board: Board): Rig {
  return {
    async run(body) {
      await body(board);
    },
    runOnBench: undefined,
  };
}

export function onBoard(rig: Rig, name: string, body: (board: Board) => void | Promise<void>): void {
  test(name, () => rig.run(body));
}

export function onBench(
  rig: Rig,
  name: string,
  body: (board: Board, bench: Bench) => void | Promise<void>,
): void {
  test(name, () => (rig.runOnBench ? rig.runOnBench(body) : skip("needs a bench")));
}

export function pause(board: Board, durationUs: number): Promise<void> {
  return new Promise((resolve) =>
    board.clock.createAlarm(() => resolve()).set(board.clock.nowUs() + durationUs),
  );
}

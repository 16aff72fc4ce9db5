import type { Closeable } from "./closeable.js";
import type { PinName } from "./pin-name.js";

/** They lead to a transceiver. */
export interface CanPins {
  readonly tx: PinName;
  readonly rx: PinName;
}

/** A frame of classic CAN. A port reads and fills these in place, so one can serve again and again. */
export interface CanFrame {
  /** Of 11 bits, or of 29 if it is extended. */
  id: number;
  isExtended: boolean;
  /** A request for `length` bytes, which carries none. */
  isRemote: boolean;
  /** From 0 to 8. */
  length: number;
  /** It has room for 8 bytes. */
  readonly data: Uint8Array;
}

/** Passes the frames of its kind whose identifiers agree with `id` in the bits that `mask` has. */
export interface CanFilter {
  readonly id: number;
  readonly mask: number;
  readonly isExtended: boolean;
}

/** A silent node only listens, and acknowledges nothing. In loopback, it hears only itself, and the bus hears nothing. */
export type CanMode = "normal" | "silent" | "loopback";

export interface CanErrors {
  /** A node that is off the bus comes back by itself, once the bus has been quiet for long enough. */
  readonly state: "active" | "passive" | "off";
  /** The controller's counts, which errors raise and good frames lower. */
  readonly transmit: number;
  readonly receive: number;
}

/** A CAN controller. It joins the bus at its first `configure`, passes every frame, and forbids deep sleep while open. */
export interface CanPort extends Closeable {
  /**
   * Returns `Status.ok`; `invalidArgument` for a rate outside 1 to 1,000,000; `unsupported` for one that the chip's
   * clock cannot make exactly; or `timedOut` if the bus is never idle.
   */
  configure(bitRate: number, mode: CanMode): number;
  /** With none, every frame passes. Returns `Status.ok`, `invalidArgument`, or `unsupported` for too many. */
  setFilters(filters: readonly CanFilter[]): number;
  /** The handler runs in an interrupt, when a frame has come or has left. */
  setHandler(handler: () => void): void;
  /**
   * Queues a copy. Frames leave in the order given, and each is repeated until a node acknowledges it. Returns
   * `Status.ok`, `wouldBlock`, `invalidArgument`, or `unsupported` in silent mode and before `configure`.
   */
  send(frame: CanFrame): number;
  /** Whether frames still wait to leave. */
  isSending(): boolean;
  /** Drops them. One that is on the wire may still get through. */
  abort(): void;
  /** Fills in the oldest frame. Returns `Status.ok`, `wouldBlock`, or once `overrun` where frames were lost. */
  receive(frame: CanFrame): number;
  errors(): CanErrors;
}

export function createCanFrame(): CanFrame {
  return { id: 0, isExtended: false, isRemote: false, length: 0, data: new Uint8Array(8) };
}

/** Whether an identifier, or a mask, is whole and fits its width. */
export function fitsCanId(id: number, isExtended: boolean): boolean {
  return (id & (isExtended ? 0x1fff_ffff : 0x7ff)) === id;
}

export function isCanFrame({ id, isExtended, length, data }: CanFrame): boolean {
  return fitsCanId(id, isExtended) && (length & 15) === length && length <= 8 && data.length >= 8;
}

import type { Closeable } from "./closeable.js";

/** A CRC's parameters, as the usual catalogues give them. */
export interface CrcAlgorithm {
  readonly width: number;
  /** Without its highest term, and not reflected. */
  readonly polynomial: number;
  readonly initial: number;
  readonly reflectIn: boolean;
  readonly reflectOut: boolean;
  readonly finalXor: number;
}

/** A CRC unit, which holds one computation at a time. */
export interface CrcPort extends Closeable {
  supports(algorithm: CrcAlgorithm): boolean;
  /** Begins afresh. Returns `Status.ok` or `unsupported`. */
  start(algorithm: CrcAlgorithm): number;
  /** Takes any number of bytes, whatever the width of the unit's register. */
  update(bytes: Uint8Array): void;
  /** The unsigned CRC of the bytes so far. More may follow. */
  result(): number;
}

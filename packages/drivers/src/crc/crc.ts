import { type CrcAlgorithm, type CrcPort, Status } from "@solder-os/hal";
import { checkBytes, checkInteger, hex, MAX_UINT32 } from "../arguments.js";
import { checkStatus, DriverError, statusError } from "../error.js";
import { SoftwareCrc } from "./software.js";

/** "table" takes 1 KiB of RAM, and "bitwise" none. */
export type CrcMode = "bitwise" | "table" | "hardware";

export interface CrcOptions {
  /** Defaults to "hardware" if there is a port that supports the algorithm, and else to "table". */
  readonly mode?: CrcMode;
  /** A chip's CRC unit. It holds one computation, so give it to one `Crc`, which closes it. */
  readonly port?: CrcPort;
}

function checkAlgorithm(algorithm: CrcAlgorithm): void {
  const largest = MAX_UINT32 >>> (32 - checkInteger("width", algorithm.width, 1, 32));
  checkInteger("polynomial", algorithm.polynomial, 1, largest);
  checkInteger("initial", algorithm.initial, 0, largest);
  checkInteger("finalXor", algorithm.finalXor, 0, largest);
  if (typeof algorithm.reflectIn === "boolean" && typeof algorithm.reflectOut === "boolean") return;
  throw new DriverError("INVALID_ARGUMENT", "reflectIn and reflectOut must each be true or false");
}

/** Any CRC of 1 to 32 bits, at once or in pieces. Every mode gives the same unsigned result. */
export class Crc {
  readonly mode: CrcMode;
  readonly #algorithm: CrcAlgorithm;
  readonly #port: CrcPort | undefined;
  readonly #engine: SoftwareCrc | CrcPort;
  #closed = false;

  constructor(algorithm: CrcAlgorithm, options?: CrcOptions) {
    checkAlgorithm(algorithm);
    const port = options?.port;
    const mode = options?.mode ?? (port?.supports(algorithm) ? "hardware" : "table");
    if (mode === "table" || mode === "bitwise") {
      this.#engine = new SoftwareCrc(algorithm, mode === "table");
    } else if (mode !== "hardware") {
      throw new DriverError(
        "INVALID_ARGUMENT",
        `mode must be "bitwise", "table" or "hardware", but got ${mode}`,
      );
    } else if (port?.supports(algorithm)) {
      this.#engine = port;
    } else {
      const polynomial = hex(algorithm.polynomial);
      throw new DriverError(
        "UNSUPPORTED",
        `hardware mode needs a port that supports this CRC of ${polynomial}`,
      );
    }
    this.mode = mode;
    this.#algorithm = algorithm;
    this.#port = port;
    this.reset();
  }

  /** The CRC of these bytes alone. */
  compute(bytes: Uint8Array): number {
    return this.reset().update(bytes).digest();
  }

  reset(): this {
    this.#checkOpen();
    const engine = this.#engine;
    if (engine instanceof SoftwareCrc) engine.reset();
    else checkStatus(engine.start(this.#algorithm), "start the CRC unit");
    return this;
  }

  update(bytes: Uint8Array): this {
    this.#checkOpen();
    checkBytes(bytes);
    this.#engine.update(bytes);
    return this;
  }

  /** The CRC of the bytes since the last reset. More may follow. */
  digest(): number {
    this.#checkOpen();
    return this.#engine.result();
  }

  /** Needed only with a port. */
  close(): void {
    this.#closed = true;
    this.#port?.close();
  }

  [Symbol.dispose](): void {
    this.close();
  }

  #checkOpen(): void {
    if (this.#closed) throw statusError(Status.closed, "compute a CRC");
  }
}

import type { WaitOptions } from "./wait.js";

/** Bytes in order, both ways: a `Serial`, a `TcpSocket` or a `TlsSocket`. Keep to one pending read and one pending write. */
export interface ByteStream {
  /**
   * Waits for at least one byte, and resolves with the count. At the stream's end that is 0, or it rejects with the
   * code `HUNG_UP`, as a `Serial` does. A read that times out or is aborted has taken nothing.
   */
  read(buffer: Uint8Array, options?: WaitOptions): Promise<number>;
  /** Resolves when all the bytes are taken. Leave them unchanged until then. One that rejects may have sent some. */
  write(bytes: Uint8Array, options?: WaitOptions): Promise<void>;
  /** Tells the peer that no more will be written. */
  shutdown?(): void;
  close?(): void;
}

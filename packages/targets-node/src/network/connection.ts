import type { Socket } from "node:net";
import { NetStatus } from "@solder-os/netsocket-port";

/** How long a closed connection may take to deliver its last bytes. */
const LINGER_MS = 30_000;

/** The queues of one of Node's connected sockets. */
export class Connection {
  readonly socket: Socket;
  error: Error | undefined;
  receiveLimit = 0;
  sendLimit = 0;
  readonly #chunks: Uint8Array[] = [];
  readonly #notify: () => void;
  #queuedBytes = 0;
  #hasEnded = false;
  #isBlocked = false;
  #isClosed = false;

  constructor(socket: Socket, notify: () => void) {
    this.socket = socket;
    this.#notify = notify;
    socket.on("data", (chunk: Buffer) => {
      if (this.#isClosed) {
        // As the system does: nobody will read this, so the peer must stop.
        if (socket.writableFinished) socket.destroy();
        return;
      }
      this.#chunks.push(chunk);
      this.#queuedBytes += chunk.length;
      if (this.#queuedBytes >= this.receiveLimit) socket.pause();
      notify();
    });
    socket.on("end", () => {
      this.#hasEnded = true;
      notify();
    });
    socket.on("error", (error) => {
      this.error ??= error;
      notify();
    });
    socket.resume();
  }

  readonly #onWritten = (): void => {
    if (!this.#isBlocked) return;
    this.#isBlocked = false;
    this.#notify();
  };

  send(bytes: Uint8Array): number {
    const count = Math.min(bytes.length, this.sendLimit - this.socket.writableLength);
    this.#isBlocked ||= count < bytes.length;
    if (count <= 0) return NetStatus.wouldBlock;
    const copy = Buffer.allocUnsafe(count);
    copy.set(count < bytes.length ? bytes.subarray(0, count) : bytes);
    this.socket.write(copy, this.#onWritten);
    return count;
  }

  /** What came before a failure is still given. After that it gives undefined. */
  receive(buffer: Uint8Array): number | undefined {
    let count = 0;
    while (count < buffer.length && this.#chunks.length > 0) {
      const chunk = this.#chunks[0];
      const taken = Math.min(chunk.length, buffer.length - count);
      buffer.set(taken < chunk.length ? chunk.subarray(0, taken) : chunk, count);
      if (taken < chunk.length) this.#chunks[0] = chunk.subarray(taken);
      else this.#chunks.shift();
      count += taken;
    }
    this.#queuedBytes -= count;
    if (this.#queuedBytes < this.receiveLimit && this.socket.isPaused()) this.socket.resume();
    if (count > 0 || this.#hasEnded) return count;
    return this.error === undefined ? NetStatus.wouldBlock : undefined;
  }

  /** Lets the bytes that were taken leave first. */
  close(): void {
    const { socket } = this;
    this.#isClosed = true;
    this.#chunks.length = 0;
    if (socket.destroyed) return;
    socket.resume();
    socket.setTimeout(LINGER_MS, () => socket.destroy());
    socket.destroySoon();
  }
}

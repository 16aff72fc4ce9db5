import type { AddressInfo, Socket } from "node:net";
import { NetStatus } from "@solder-os/netsocket-port";
import { BLOCK_BYTES, BULK_BYTES, returnBlock, takeBlock } from "./blocks.js";
import { writeDirectly } from "./direct-write.js";
import type { Inbox } from "./inbox.js";

/** How long a closed connection may take to deliver its last bytes. */
const LINGER_MS = 30_000;

/** The queues of one of Node's connected sockets. */
export class Connection {
  readonly socket: Socket;
  /** Node forgets these once both ends have finished, when bytes may still wait to be read. */
  readonly local: Partial<AddressInfo>;
  readonly peer: Partial<AddressInfo>;
  error: Error | undefined;
  receiveLimit = 0;
  sendLimit = 0;
  readonly #inbox: Inbox;
  readonly #notify: () => void;
  #hasEnded = false;
  #isBlocked = false;

  constructor(socket: Socket, inbox: Inbox, notify: () => void) {
    this.socket = socket;
    this.local = socket.address();
    this.peer = { address: socket.remoteAddress, port: socket.remotePort };
    this.#notify = notify;
    this.#inbox = inbox;
    inbox.onArrival = () => {
      if (inbox.byteCount >= this.receiveLimit) socket.pause();
      notify();
    };
    socket.on("data", (chunk: Buffer) => inbox.put(chunk));
    socket.on("end", () => {
      this.#hasEnded = true;
      notify();
    });
    socket.on("error", (error) => {
      this.error ??= error;
      // A socket that is paused holds bytes that it has not given.
      for (let chunk = socket.read(); chunk !== null; chunk = socket.read()) inbox.put(chunk);
      notify();
    });
    socket.resume();
  }

  readonly #onWritten = (): void => {
    if (!this.#isBlocked) return;
    this.#isBlocked = false;
    this.#notify();
  };

  /** Node keeps what it cannot write at once, and the caller's bytes are only lent, so it is given a copy. */
  send(bytes: Uint8Array): number {
    const { socket } = this;
    const written = bytes.length < BULK_BYTES ? 0 : writeDirectly(socket, bytes);
    if (written > 0) return written;
    const room = this.sendLimit - socket.writableLength;
    this.#isBlocked ||= room < bytes.length;
    if (room <= 0) return NetStatus.wouldBlock;
    const part = bytes.subarray(0, Math.min(room, BLOCK_BYTES));
    if (part.length < BULK_BYTES) {
      socket.write(Buffer.from(part), this.#onWritten);
      return part.length;
    }
    let block: Buffer | undefined = takeBlock();
    const recycle = (): void => {
      if (block !== undefined) returnBlock(block);
      block = undefined;
    };
    block.set(part);
    socket.write(block.subarray(0, part.length), (error) => {
      if (!error) recycle();
      this.#onWritten();
    });
    if (socket.writableLength === 0 && !socket.errored) recycle();
    return part.length;
  }

  /** What came before a failure is still given. After that it gives undefined. */
  receive(buffer: Uint8Array): number | undefined {
    const count = this.#inbox.takeInto(buffer);
    if (this.#inbox.byteCount < this.receiveLimit && this.socket.isPaused()) this.socket.resume();
    if (count > 0 || this.#hasEnded) return count;
    return this.error === undefined ? NetStatus.wouldBlock : undefined;
  }

  /** Lets the bytes that were taken leave first. */
  close(): void {
    const { socket } = this;
    this.#inbox.clear();
    this.#inbox.onArrival = () => this.#inbox.clear();
    if (socket.destroyed) return;
    socket.resume();
    socket.setTimeout(LINGER_MS, () => socket.destroy());
    // To close with bytes unread is a reset, which drops those still on their way out. So Node gets a turn to read.
    const destroy = (): void => void setImmediate(() => setImmediate(() => socket.destroy()));
    if (socket.writableFinished) destroy();
    else socket.end().once("finish", destroy);
  }
}

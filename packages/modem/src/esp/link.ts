import { type Endpoint, NetStatus } from "@solder-os/netsocket-port";
import { REFUSED } from "./channel.js";
import { LONGEST_PAYLOAD } from "./framer.js";
import type { LinkTable } from "./link-table.js";
import { type Packet, PacketQueue } from "./packet-queue.js";

/** How long the module waits for a peer that takes nothing. It serves no other link meanwhile. */
export const SEND_TIMEOUT_MS = 10_000;

const OUTBOX_BYTES = 2048;
const DATAGRAM_INBOX_BYTES = 4096;
/** Less is not worth a command. */
const SHORTEST_FETCH = 512;

/** One of the module's connections, and its queues. It outlives its socket, until the last bytes are sent. */
export class Link {
  readonly isDatagram: boolean;
  readonly inbox: PacketQueue;
  readonly outbox = new PacketQueue(OUTBOX_BYTES);
  readonly peer: Endpoint = { address: "", port: 0 };
  localPort = 0;
  /** The module's number for it, or -1 while it has none. */
  id = -1;
  /** A `NetStatus`, once it has failed. */
  failure: number = NetStatus.ok;
  detail = "";
  canSend = true;
  /** Whether the peer has finished, and all its bytes have left the module. */
  hasEnded = false;
  isClosing = false;
  onChange: (() => void) | undefined = undefined;
  readonly #table: LinkTable;
  /** How many bytes the module may hold for us. */
  #announced = 0;
  #isPumping = false;

  constructor(table: LinkTable, isDatagram: boolean) {
    this.#table = table;
    this.isDatagram = isDatagram;
    this.inbox = new PacketQueue(isDatagram ? DATAGRAM_INBOX_BYTES : LONGEST_PAYLOAD);
  }

  announce(length: number): void {
    this.#announced = length;
    this.pump();
  }

  /** A datagram that does not fit is dropped, but a stream cannot go on with a gap. */
  deliver(bytes: Uint8Array | undefined, address: string, port: number): void {
    if (this.isClosing) return;
    if (bytes !== undefined && this.inbox.put(bytes, address, port)) this.onChange?.();
    else if (!this.isDatagram) this.fail(NetStatus.connectionLost, "the module sent more than was asked for");
  }

  close(): void {
    this.isClosing = true;
    this.pump();
  }

  fail(status: number, detail: string): void {
    if (this.failure < 0 || this.hasEnded) return;
    this.failure = status;
    this.detail = detail;
    this.outbox.clear();
    this.close();
    this.onChange?.();
  }

  /** Moves bytes to and from the module for as long as it can, taking turns with the other links. */
  pump(): void {
    if (!this.#isPumping) void this.#run();
  }

  get #canFetch(): boolean {
    const least = this.isDatagram ? LONGEST_PAYLOAD : SHORTEST_FETCH;
    return this.id >= 0 && !this.isClosing && this.#announced > 0 && this.inbox.room >= least;
  }

  async #run(): Promise<void> {
    this.#isPumping = true;
    while (this.id >= 0 && (this.isClosing || !this.outbox.isEmpty || this.#canFetch)) {
      await this.#table.channel.turn(() => this.#step());
    }
    this.#isPumping = false;
  }

  async #step(): Promise<void> {
    if (this.#canFetch) await this.#fetch();
    if (this.id < 0) return;
    if (!this.outbox.isEmpty) await this.#send();
    else if (this.isClosing) await this.#table.close(this);
    // What the peer sent before a send failed is still read.
    if (!this.canSend && this.id >= 0 && this.#announced === 0)
      this.fail(NetStatus.connectionLost, "the module could not send");
  }

  async #fetch(): Promise<void> {
    const length = Math.min(this.isDatagram ? this.#announced : this.inbox.room, LONGEST_PAYLOAD);
    this.#announced = 0;
    const count = await this.#table.fetch(this.id, length);
    // The manual does not promise another notice for what is left, so ask until nothing comes.
    if (count > 0 && this.#announced === 0) this.#announced = LONGEST_PAYLOAD;
  }

  async #send(): Promise<void> {
    const { id } = this;
    const { bytes, address, port } = this.#takeOutgoing();
    const values = this.isDatagram ? [id, bytes.length, address, port] : [id, bytes.length];
    this.onChange?.();
    const status = await this.#table.channel.send("AT+CIPSEND=", values, {
      workMs: SEND_TIMEOUT_MS,
      data: () => {
        if (this.id === id) return bytes;
        // The number has passed to a new client of the server. A prompt cannot be refused, but it gets none of ours.
        this.#table.at(id)?.fail(NetStatus.connectionLost, "the module reused the link during a send");
        return bytes.fill(0);
      },
    });
    if (status !== REFUSED || this.isDatagram) return;
    this.canSend = false;
    this.outbox.clear();
    this.onChange?.();
  }

  #takeOutgoing(): Packet {
    if (this.isDatagram) return this.outbox.take() as Packet;
    const bytes = new Uint8Array(this.outbox.byteCount);
    this.outbox.takeInto(bytes);
    return { bytes, address: "", port: 0 };
  }
}

import { type Dispatcher, type EmacPort, Status, type Task } from "@solder-os/hal";

const HEADER_LENGTH = 14;
const LONGEST_FRAME = 1514;
const HASH_BITS = 64;

// The PHY registers of IEEE 802.3, clauses 22 and 28.
const Phy = { control: 0, status: 1, advertisement: 4, partner: 5 } as const;
const NEGOTIATE_AGAIN = 0x1200;
const LINKED_AND_NEGOTIATED = 0x0024;
const Ability = { full10: 0x40, half100: 0x80, full100: 0x100 } as const;
const EVERY_ABILITY = 0x01e1;

/** The top six bits of the CRC register, once the address has passed through it. */
function hashOf(address: Uint8Array): number {
  let crc = -1;
  for (let bit = 0; bit < 48; bit++) {
    const feedback = (crc >>> 31) ^ ((address[bit >> 3] >> (bit & 7)) & 1);
    crc = (crc << 1) ^ (feedback === 0 ? 0 : 0x04c1_1db7);
  }
  return crc >>> 26;
}

/** What Ethernet drivers share: the port's states, a standard PHY's link, and the counts behind a 64-bit hash filter. */
export abstract class BaseEmac implements EmacPort {
  abstract readonly macAddress: Uint8Array;
  /** Runs `service`, and then the port's handler. An interrupt handler may post it. */
  protected readonly task: Task;
  readonly #dispatcher: Dispatcher;
  readonly #joins = new Uint16Array(HASH_BITS);
  #handler: (() => void) | undefined = undefined;
  #powered = false;
  #linked = false;
  #closed = false;

  constructor(dispatcher: Dispatcher) {
    this.#dispatcher = dispatcher;
    this.task = dispatcher.createTask(() => {
      this.service();
      this.#handler?.();
    });
  }

  /** Resets the MAC and the PHY, and starts them. Returns false if they do not answer. */
  protected abstract start(): boolean;
  /** Also follows a `start` that failed. */
  protected abstract stop(): void;
  protected abstract service(): void;
  /** Gives 0 if the PHY does not answer. */
  protected abstract readPhy(register: number): number;
  protected abstract writePhy(register: number, value: number): void;
  protected abstract setMode(is100Mbit: boolean, isFullDuplex: boolean): void;
  /** Called after each `start` too. */
  protected abstract writeFilter(): void;
  protected abstract putFrame(frame: Uint8Array, length: number): number;
  protected abstract takeFrame(buffer: Uint8Array): number;

  get isLinkUp(): boolean {
    return this.#linked;
  }

  get isClosed(): boolean {
    return this.#closed;
  }

  setHandler(handler: () => void): void {
    this.#handler = handler;
  }

  powerUp(): number {
    if (this.#closed) return Status.closed;
    if (this.#powered) return Status.ok;
    if (!this.start()) {
      this.stop();
      return Status.ioError;
    }
    this.writeFilter();
    this.writePhy(Phy.advertisement, EVERY_ABILITY);
    this.writePhy(Phy.control, NEGOTIATE_AGAIN);
    this.#powered = true;
    this.#dispatcher.hold();
    this.task.post();
    return Status.ok;
  }

  powerDown(): void {
    this.#joins.fill(0);
    if (!this.#powered) return;
    this.#powered = false;
    this.#linked = false;
    this.stop();
    this.task.cancel();
    this.#dispatcher.release();
  }

  send(frame: Uint8Array, length: number): number {
    if (this.#closed) return Status.closed;
    const count = length | 0;
    if (count !== length || count < HEADER_LENGTH || count > LONGEST_FRAME || count > frame.length)
      return Status.invalidArgument;
    return this.#linked ? this.putFrame(frame, count) : Status.hungUp;
  }

  receive(buffer: Uint8Array): number {
    if (this.#closed) return Status.closed;
    return this.#powered ? this.takeFrame(buffer) : Status.wouldBlock;
  }

  setMembership(group: Uint8Array, isMember: boolean): void {
    const hash = hashOf(group);
    if (isMember) this.#joins[hash]++;
    else if (this.#joins[hash] > 0) this.#joins[hash]--;
    if (this.#powered) this.writeFilter();
  }

  close(): void {
    this.powerDown();
    this.#closed = true;
  }

  /** Half of the filter, from bit 0 or 32. Some MACs invert the CRC, and so count from the other end. */
  protected filterWord(firstBit: number, isInverted: boolean): number {
    let word = 0;
    for (let bit = 0; bit < 32; bit++) {
      const hash = (firstBit + bit) ^ (isInverted ? HASH_BITS - 1 : 0);
      if (this.#joins[hash] > 0) word |= 1 << bit;
    }
    return word;
  }

  /** For `service` to call whenever the link may have changed. */
  protected checkLink(): void {
    // The PHY remembers a loss of the link until that is read, so only the next reading is of the present.
    if (!this.#linked) this.readPhy(Phy.status);
    const linked = (this.readPhy(Phy.status) & LINKED_AND_NEGOTIATED) === LINKED_AND_NEGOTIATED;
    if (linked === this.#linked) return;
    this.#linked = linked;
    if (!linked) {
      this.task.post();
      return;
    }
    const partner = this.readPhy(Phy.partner);
    const is100Mbit = (partner & (Ability.full100 | Ability.half100)) !== 0;
    this.setMode(is100Mbit, (partner & (is100Mbit ? Ability.full100 : Ability.full10)) !== 0);
  }
}

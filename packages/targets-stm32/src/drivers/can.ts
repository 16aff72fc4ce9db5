import {
  type CanErrors,
  type CanFilter,
  type CanFrame,
  type CanMode,
  type CanPins,
  type CanPort,
  fitsCanId,
  isCanFrame,
  Status,
} from "@solder-os/hal";
import {
  CAN,
  CAN_BTR,
  CAN_ESR,
  CAN_FMR,
  CAN_IER,
  CAN_MCR,
  CAN_MSR,
  CAN_RF0R,
  CAN_TDT0R,
  CAN_TI0R,
  CAN_TSR,
} from "../can-dac-registers.js";
import { modify } from "../rcc.js";
import type { Lease, Resources, Route } from "../resources.js";
import {
  bitTiming,
  decodeId,
  encodeId,
  FILTER_BANKS,
  FILTER_STRIDE,
  MAILBOX_STRIDE,
  MAILBOXES,
} from "./can-format.js";

export interface CanRoutes {
  readonly tx: readonly Route[];
  readonly rx: readonly Route[];
}

/** Frames leave in order, a full FIFO keeps its oldest, and a node that is off the bus comes back by itself. */
const SETTINGS = CAN_MCR.TXFP | CAN_MCR.RFLM | CAN_MCR.ABOM;
/** Each mailbox has a byte of TSR. */
const EACH_MAILBOX = 0x01_0101;
const ALL_EMPTY = 7 * CAN_TSR.TME0;
/** A change of mode waits for the frame on the bus to end, which takes 16 ms at 10 kbit/s. */
const TIMEOUT_US = 50_000;
/** A power of two. */
const QUEUE_FRAMES = 32;
/** RI0R, RDT0R, RDL0R and RDH0R. */
const FRAME_WORDS = 4;
/** In a queued frame's first word, whose lowest bit is otherwise unused. */
const FOLLOWS_LOSS = 1;

function wordAt(bytes: Uint8Array, index: number): number {
  return bytes[index] | (bytes[index + 1] << 8) | (bytes[index + 2] << 16) | (bytes[index + 3] << 24);
}

/** The bxCAN. Its FIFO holds three frames, so the interrupt moves them to a queue. */
export class Stm32Can implements CanPort {
  readonly #resources: Resources;
  readonly #lease: Lease;
  readonly #queue = new Int32Array(QUEUE_FRAMES * FRAME_WORDS);
  #oldest = 0;
  #count = 0;
  /** Whether frames were lost after the newest in the queue. */
  #hasLost = false;
  #canSend = false;
  #handler: (() => void) | undefined = undefined;

  constructor(resources: Resources, pins: CanPins, routes: CanRoutes) {
    this.#resources = resources;
    this.#lease = resources.route(
      [
        { role: "CAN tx", pin: pins.tx, routes: routes.tx, pull: "none", isInput: false },
        { role: "CAN rx", pin: pins.rx, routes: routes.rx, pull: "up", isInput: true },
      ],
      [],
    );
    resources.power.lockDeepSleep("CAN");
    this.#lease.connect("push-pull");
    this.setFilters([]);
    // The first FIFO's interrupt follows the transmitter's.
    const { interrupts } = resources;
    const { interrupt } = this.#lease.unit;
    interrupts.setHandler(interrupt, () => this.#noteSent());
    interrupts.setHandler(interrupt + 1, () => this.#takeFrames());
    interrupts.enable(interrupt);
    interrupts.enable(interrupt + 1);
  }

  configure(bitRate: number, mode: CanMode): number {
    const lease = this.#lease;
    if (!lease.held) return Status.closed;
    if ((bitRate | 0) !== bitRate || bitRate < 1 || bitRate > 1_000_000) return Status.invalidArgument;
    const timing = bitTiming(this.#resources.apbHz, bitRate | 0);
    if (timing < 0) return Status.unsupported;
    this.#canSend = false;
    if (!this.#enter(CAN_MCR.INRQ, CAN_MSR.INAK)) return Status.timedOut;
    lease.write(
      CAN.BTR,
      timing | (mode === "normal" ? 0 : CAN_BTR.SILM) | (mode === "loopback" ? CAN_BTR.LBKM : 0),
    );
    lease.write(CAN.IER, CAN_IER.TMEIE | CAN_IER.FMPIE0);
    if (!this.#enter(0, 0)) return Status.timedOut;
    this.#canSend = mode !== "silent";
    return Status.ok;
  }

  setFilters(filters: readonly CanFilter[]): number {
    const lease = this.#lease;
    if (!lease.held) return Status.closed;
    if (filters.length > FILTER_BANKS) return Status.unsupported;
    for (const { id, mask, isExtended } of filters)
      if (!fitsCanId(id, isExtended) || !fitsCanId(mask, isExtended)) return Status.invalidArgument;
    const { bus } = this.#resources;
    // The rest of FMR shares the banks out between two controllers.
    modify(bus, lease.unit.base + CAN.FMR, 0, CAN_FMR.FINIT);
    lease.write(CAN.FA1R, 0);
    lease.write(CAN.FS1R, (1 << FILTER_BANKS) - 1);
    this.#setBank(0, 0, 0);
    for (let bank = 0; bank < filters.length; bank++) {
      const { id, mask, isExtended } = filters[bank];
      this.#setBank(bank, encodeId(id, isExtended), encodeId(mask, isExtended) | CAN_TI0R.IDE);
    }
    lease.write(CAN.FA1R, ((1 << filters.length) - 1) | 1);
    modify(bus, lease.unit.base + CAN.FMR, CAN_FMR.FINIT, 0);
    return Status.ok;
  }

  setHandler(handler: () => void): void {
    this.#handler = handler;
  }

  send(frame: CanFrame): number {
    const lease = this.#lease;
    if (!lease.held) return Status.closed;
    if (!isCanFrame(frame)) return Status.invalidArgument;
    if (!this.#canSend) return Status.unsupported;
    const status = lease.read(CAN.TSR);
    for (let mailbox = 0; mailbox < MAILBOXES; mailbox++) {
      if ((status & (CAN_TSR.TME0 << mailbox)) === 0) continue;
      const offset = mailbox * MAILBOX_STRIDE;
      const kind = frame.isRemote ? CAN_TI0R.RTR : 0;
      lease.write(CAN.TDT0R + offset, frame.length);
      lease.write(CAN.TDL0R + offset, wordAt(frame.data, 0));
      lease.write(CAN.TDH0R + offset, wordAt(frame.data, 4));
      lease.write(CAN.TI0R + offset, encodeId(frame.id, frame.isExtended) | kind | CAN_TI0R.TXRQ);
      return Status.ok;
    }
    return Status.wouldBlock;
  }

  isSending(): boolean {
    return this.#lease.held && (this.#lease.read(CAN.TSR) & ALL_EMPTY) !== ALL_EMPTY;
  }

  abort(): void {
    if (this.#lease.held) this.#lease.write(CAN.TSR, CAN_TSR.ABRQ0 * EACH_MAILBOX);
  }

  receive(frame: CanFrame): number {
    if (!this.#lease.held) return Status.closed;
    const { interrupts } = this.#resources;
    const state = interrupts.mask();
    const status = this.#dequeue(frame);
    interrupts.restore(state);
    return status;
  }

  errors(): CanErrors {
    const flags = this.#lease.held ? this.#lease.read(CAN.ESR) : CAN_ESR.BOFF;
    const onBus = (flags & CAN_ESR.EPVF) === 0 ? "active" : "passive";
    return {
      state: (flags & CAN_ESR.BOFF) === 0 ? onBus : "off",
      transmit: (flags >> 16) & 0xff,
      receive: flags >>> 24,
    };
  }

  close(): void {
    const lease = this.#lease;
    if (!lease.held) return;
    const { interrupts, power } = this.#resources;
    lease.write(CAN.IER, 0);
    interrupts.disable(lease.unit.interrupt);
    interrupts.disable(lease.unit.interrupt + 1);
    // A frame that is on the wire ends first, so the other nodes see no error.
    this.#enter(CAN_MCR.INRQ, CAN_MSR.INAK);
    lease.release();
    power.unlockDeepSleep("CAN");
  }

  /** It also ends the sleep in which a reset leaves the unit. */
  #enter(request: number, answer: number): boolean {
    const lease = this.#lease;
    lease.write(CAN.MCR, SETTINGS | request);
    const status = lease.unit.base + CAN.MSR;
    return (
      this.#resources.waitWhile(status, CAN_MSR.INAK, answer ^ CAN_MSR.INAK, TIMEOUT_US) &&
      this.#resources.waitWhile(status, CAN_MSR.SLAK, CAN_MSR.SLAK, TIMEOUT_US)
    );
  }

  #setBank(bank: number, id: number, mask: number): void {
    this.#lease.write(CAN.F0R1 + bank * FILTER_STRIDE, id);
    this.#lease.write(CAN.F0R2 + bank * FILTER_STRIDE, mask);
  }

  #noteSent(): void {
    this.#lease.write(CAN.TSR, CAN_TSR.RQCP0 * EACH_MAILBOX);
    this.#handler?.();
  }

  #takeFrames(): void {
    const lease = this.#lease;
    const status = lease.read(CAN.RF0R);
    // The last release must have ended, or this would take the same frame again. The interrupt then comes back.
    if ((status & CAN_RF0R.RFOM0) !== 0 || (status & CAN_RF0R.FMP0) === 0) return;
    this.#enqueue();
    // The FIFO keeps its oldest frames, so a loss lies after the last of them.
    const lost = (status & CAN_RF0R.FMP0) === 1 ? status & CAN_RF0R.FOVR0 : 0;
    if (lost !== 0) this.#hasLost = true;
    lease.write(CAN.RF0R, CAN_RF0R.RFOM0 | lost);
    this.#handler?.();
  }

  #enqueue(): void {
    if (this.#count === QUEUE_FRAMES) {
      this.#hasLost = true;
      return;
    }
    const at = ((this.#oldest + this.#count) & (QUEUE_FRAMES - 1)) * FRAME_WORDS;
    for (let word = 0; word < FRAME_WORDS; word++)
      this.#queue[at + word] = this.#lease.read(CAN.RI0R + 4 * word);
    this.#queue[at] = (this.#queue[at] & ~FOLLOWS_LOSS) | (this.#hasLost ? FOLLOWS_LOSS : 0);
    this.#hasLost = false;
    this.#count = (this.#count + 1) | 0;
  }

  #dequeue(frame: CanFrame): number {
    if (this.#count === 0) {
      const status = this.#hasLost ? Status.overrun : Status.wouldBlock;
      this.#hasLost = false;
      return status;
    }
    const queue = this.#queue;
    const at = this.#oldest * FRAME_WORDS;
    const head = queue[at];
    if ((head & FOLLOWS_LOSS) !== 0) {
      queue[at] = head & ~FOLLOWS_LOSS;
      return Status.overrun;
    }
    frame.id = decodeId(head);
    frame.isExtended = (head & CAN_TI0R.IDE) !== 0;
    frame.isRemote = (head & CAN_TI0R.RTR) !== 0;
    // The codes from 9 to 15 mean 8 bytes too.
    frame.length = Math.min(queue[at + 1] & CAN_TDT0R.DLC, 8);
    for (let index = 0; index < 8; index++)
      frame.data[index] = frame.isRemote ? 0 : queue[at + 2 + (index >> 2)] >> ((index & 3) * 8);
    this.#oldest = (this.#oldest + 1) & (QUEUE_FRAMES - 1);
    this.#count = (this.#count - 1) | 0;
    return Status.ok;
  }
}

import type { CanFrame } from "@solder-os/hal";
import {
  type CanNode,
  canFrameNs,
  type Machine,
  RegisterBlock,
  type RegisterSpec,
  SimError,
} from "@solder-os/sim";
import {
  CAN,
  CAN_BTR,
  CAN_ESR,
  CAN_FMR,
  CAN_IER,
  CAN_MCR,
  CAN_MSR,
  CAN_RF0R,
  CAN_TI0R,
  CAN_TSR,
} from "../can-dac-registers.js";
import {
  decodeId,
  encodeId,
  FILTER_BANKS,
  FILTER_STRIDE,
  MAILBOX_STRIDE,
  MAILBOXES,
} from "../drivers/can-format.js";
import type { Unit } from "../units.js";
import type { RccModel } from "./rcc.js";

const FIFO_FRAMES = 3;
const PASSIVE_ERRORS = 128;
const FMR_AT_RESET = 0x2a1c_0e01;
const upTo = (count: number): number[] => Array.from({ length: count }, (_, index) => index);
const headOf = ({ id, isExtended, isRemote }: CanFrame): number =>
  encodeId(id, isExtended) | (isRemote ? CAN_TI0R.RTR : 0);

/** The bxCAN, with its first FIFO, and filters that are masks of 32 bits. Its only error is a missing acknowledgement. */
export class CanModel implements CanNode {
  readonly #machine: Machine;
  readonly #rcc: RccModel;
  readonly #unit: Unit;
  readonly #registers: RegisterBlock;
  #waiting: { mailbox: number; frame: CanFrame }[] = [];
  #fifo: CanFrame[] = [];
  #errors = 0;

  constructor(machine: Machine, rcc: RccModel, unit: Unit) {
    this.#machine = machine;
    this.#rcc = rcc;
    this.#unit = unit;
    this.#registers = new RegisterBlock<string>({
      name: unit.name,
      base: unit.base,
      size: 0x400,
      clocked: rcc.attach(unit, () => this.#reset()),
      registers: { ...this.#control(), ...this.#mailboxes(), ...this.#filters() },
      update: () => this.#interrupt(),
    });
    machine.bus.map(this.#registers);
    machine.can.join(this);
  }

  get bitRate(): number | undefined {
    return this.#isRunning && !this.#registers.has("BTR", CAN_BTR.LBKM) ? this.#rate : undefined;
  }

  next(): CanFrame | undefined {
    if (this.#registers.has("BTR", CAN_BTR.SILM)) return undefined;
    const byId = this.#waiting.toSorted((a, b) => (headOf(a.frame) >>> 0) - (headOf(b.frame) >>> 0));
    return (this.#registers.has("MCR", CAN_MCR.TXFP) ? this.#waiting : byId)[0]?.frame;
  }

  sent(frame: CanFrame, isAcknowledged: boolean): void {
    this.#errors = isAcknowledged
      ? Math.max(this.#errors - 1, 0)
      : Math.min(this.#errors + 8, PASSIVE_ERRORS);
    const entry = this.#waiting.find((each) => each.frame === frame);
    if (entry && isAcknowledged) this.#empty(entry.mailbox);
  }

  receive(frame: CanFrame): boolean {
    const registers = this.#registers;
    const passes = (bank: number): boolean =>
      registers.has("FA1R", 1 << bank) &&
      !registers.has(`F${bank}R2`, headOf(frame) ^ registers.get(`F${bank}R1`));
    if (!registers.has("FMR", CAN_FMR.FINIT) && upTo(FILTER_BANKS).some(passes)) {
      if (this.#fifo.length < FIFO_FRAMES) this.#fifo.push(frame);
      else {
        if (!registers.has("MCR", CAN_MCR.RFLM)) this.#fifo[FIFO_FRAMES - 1] = frame;
        registers.setBits("RF0R", CAN_RF0R.FOVR0);
      }
      this.#interrupt();
    }
    return !registers.has("BTR", CAN_BTR.SILM);
  }

  get #isRunning(): boolean {
    return !this.#registers.has("MCR", CAN_MCR.INRQ | CAN_MCR.SLEEP);
  }

  get #rate(): number {
    const { BRP, TS1, TS2 } = CAN_BTR;
    const [prescaler, before, after] = [BRP, TS1, TS2].map((mask) => this.#registers.field("BTR", mask) + 1);
    return this.#rcc.clockHz(this.#unit) / prescaler / (1 + before + after);
  }

  #control(): Record<string, RegisterSpec> {
    const mode = (): number => this.#registers.get("MCR") & (CAN_MSR.INAK | CAN_MSR.SLAK);
    const empties = (): number =>
      this.#waiting.reduce((bits, { mailbox }) => bits & ~(CAN_TSR.TME0 << mailbox), 7 * CAN_TSR.TME0);
    return {
      MCR: { offset: CAN.MCR, reset: CAN_MCR.SLEEP, write: () => this.#start() },
      MSR: { offset: CAN.MSR, access: "read-only", read: mode },
      TSR: {
        offset: CAN.TSR,
        clearedByOne: CAN_TSR.RQCP0 * 0x01_0101,
        readOnlyBits: ~(CAN_TSR.RQCP0 * 0x01_0101),
        read: (stored) => stored | empties(),
        write: (value) => {
          for (const { mailbox } of this.#waiting)
            if (value & (CAN_TSR.ABRQ0 << (8 * mailbox))) this.#empty(mailbox);
        },
      },
      RF0R: {
        offset: CAN.RF0R,
        clearedByOne: CAN_RF0R.FOVR0,
        readOnlyBits: ~CAN_RF0R.FOVR0,
        read: (stored) => stored | this.#fifo.length,
        write: (value) => void (value & CAN_RF0R.RFOM0 && this.#fifo.shift()),
      },
      IER: { offset: CAN.IER, bits: CAN_IER.TMEIE | CAN_IER.FMPIE0 },
      ESR: {
        offset: CAN.ESR,
        access: "read-only",
        read: () => (this.#errors << 16) | (this.#errors >= PASSIVE_ERRORS ? CAN_ESR.EPVF : 0),
      },
      BTR: {
        offset: CAN.BTR,
        write: () => {
          if (mode() !== CAN_MSR.INAK) throw new SimError("BTR is written outside initialization mode");
        },
      },
    };
  }

  #mailboxes(): Record<string, RegisterSpec> {
    const received = (offset: number, read: (frame: CanFrame, view: DataView) => number): RegisterSpec => ({
      offset,
      access: "read-only",
      read: () => {
        const [frame] = this.#fifo;
        if (!frame) throw new SimError("the FIFO is empty");
        return read(frame, new DataView(frame.data.slice().buffer)) >>> 0;
      },
    });
    const registers: Record<string, RegisterSpec> = {
      RI0R: received(CAN.RI0R, headOf),
      RDT0R: received(CAN.RDT0R, ({ length }) => length),
      RDL0R: received(CAN.RDL0R, (_, view) => view.getUint32(0, true)),
      RDH0R: received(CAN.RDH0R, (_, view) => view.getUint32(4, true)),
    };
    for (const mailbox of upTo(MAILBOXES)) {
      for (const [index, name] of ["TI", "TDT", "TDL", "TDH"].entries()) {
        registers[`${name}${mailbox}R`] = {
          offset: CAN.TI0R + mailbox * MAILBOX_STRIDE + 4 * index,
          write: (value) => {
            if (this.#waiting.some((each) => each.mailbox === mailbox))
              throw new SimError("the mailbox is not empty");
            if (name === "TI" && value & CAN_TI0R.TXRQ) this.#request(mailbox, value);
          },
        };
      }
    }
    return registers;
  }

  #filters(): Record<string, RegisterSpec> {
    const write = (): void => {
      if (!this.#registers.has("FMR", CAN_FMR.FINIT))
        throw new SimError("a filter is changed while FINIT is clear");
    };
    const bits = (1 << FILTER_BANKS) - 1;
    const registers: Record<string, RegisterSpec> = {
      FMR: { offset: CAN.FMR, reset: FMR_AT_RESET },
      FS1R: { offset: CAN.FS1R, bits, write },
      FA1R: {
        offset: CAN.FA1R,
        bits,
        write: (value) => {
          if (value & ~this.#registers.get("FS1R")) throw new SimError("the model has no filters of 16 bits");
        },
      },
    };
    for (const bank of upTo(FILTER_BANKS)) {
      registers[`F${bank}R1`] = { offset: CAN.F0R1 + bank * FILTER_STRIDE, write };
      registers[`F${bank}R2`] = { offset: CAN.F0R2 + bank * FILTER_STRIDE, write };
    }
    return registers;
  }

  #start(): void {
    if (this.bitRate === undefined) return;
    for (const role of ["tx", "rx"]) this.#machine.mux.require(`${this.#unit.name}_${role}`);
    this.#machine.can.arbitrate();
  }

  #request(mailbox: number, head: number): void {
    const registers = this.#registers;
    const words = Uint32Array.of(registers.get(`TDL${mailbox}R`), registers.get(`TDH${mailbox}R`));
    const frame = {
      id: decodeId(head),
      isExtended: (head & CAN_TI0R.IDE) !== 0,
      isRemote: (head & CAN_TI0R.RTR) !== 0,
      length: registers.get(`TDT${mailbox}R`),
      data: new Uint8Array(words.buffer),
    };
    this.#waiting.push({ mailbox, frame });
    if (registers.has("BTR", CAN_BTR.LBKM)) this.#loopBack(frame);
    else this.#machine.can.arbitrate();
  }

  #loopBack(frame: CanFrame): void {
    const queuedNs = this.#waiting.reduce((sum, each) => sum + canFrameNs(each.frame, this.#rate), 0);
    this.#machine.time.after(queuedNs, () => {
      if (this.#waiting.some((each) => each.frame === frame)) this.receive(frame);
      this.sent(frame, true);
    });
  }

  #empty(mailbox: number): void {
    this.#waiting = this.#waiting.filter((each) => each.mailbox !== mailbox);
    this.#registers.setBits("TSR", CAN_TSR.RQCP0 << (8 * mailbox));
  }

  #interrupt(): void {
    const registers = this.#registers;
    const { nvic } = this.#machine.core;
    nvic.setLine(this.#unit.interrupt, registers.has("IER", CAN_IER.TMEIE) && registers.get("TSR") !== 0);
    nvic.setLine(this.#unit.interrupt + 1, registers.has("IER", CAN_IER.FMPIE0) && this.#fifo.length > 0);
  }

  #reset(): void {
    this.#waiting = [];
    this.#fifo = [];
    this.#errors = 0;
    this.#registers.reset();
  }
}

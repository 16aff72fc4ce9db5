import type { Antenna, TagIdentity } from "@solder-os/nfc-port";
import { type Machine, RegisterBlock, type RegisterSpec, type Scheduled, SimError } from "@solder-os/sim";
import { crcA } from "../chips/crc-a.js";
import {
  BITS_PER_BYTE,
  DEFAULT_FRAME_DELAY,
  ERRORSTATUS,
  FRAMESTATUS_RX,
  INTEN,
  NFCT_BASE,
  NFCT_INTERRUPT,
  Reg,
  SELRES,
} from "../chips/nfct-registers.js";
import { airTimeNs } from "./air.js";

type Name = keyof typeof Reg;
type Event = keyof typeof INTEN;

const CARRIER_PERIOD_NS = 1e9 / 13.56e6;
/** Anomaly 190. */
const SETTLING_NS = 1e6;
const FIELD_AND_LOCK = 3;

/** An nRF52's NFCT, which it adds to the machine's bus. */
export class NfctModel implements Antenna {
  readonly #machine: Machine;
  readonly #registers: RegisterBlock<Name>;
  #state: "disabled" | "sensing" | "idle" | "selected" | "receiving" | "sending" = "disabled";
  #fieldSinceNs: number | undefined;
  #frameEndNs = 0;
  #inAir: Scheduled | undefined;
  #answer: Uint8Array | undefined;

  constructor(machine: Machine) {
    this.#machine = machine;
    const task = (run: () => void): Partial<RegisterSpec> => ({ access: "write-only", bits: 1, write: run });
    const specs: Partial<Record<Name, Partial<RegisterSpec>>> = {
      TASKS_ACTIVATE: task(() => this.#activate()),
      TASKS_DISABLE: task(() => this.#enter("disabled")),
      TASKS_SENSE: task(() => this.#enter("sensing")),
      TASKS_GOSLEEP: task(() => this.#enter("idle")),
      TASKS_ENABLERXDATA: task(() => this.#whileSelected("receiving")),
      TASKS_STARTTX: task(() => this.#send()),
      ERRORSTATUS: { bits: 1, clearedByOne: 1 },
      FRAMESTATUS_RX: { bits: 0xd, clearedByOne: 0xd },
      FIELDPRESENT: {
        access: "read-only",
        read: () => (this.#fieldSinceNs === undefined ? 0 : FIELD_AND_LOCK),
      },
      FRAMEDELAYMAX: { bits: 0xffff, reset: DEFAULT_FRAME_DELAY },
      MAXLEN: { bits: 0x1ff },
      TXD_AMOUNT: { bits: 0xfff },
      RXD_AMOUNT: { access: "read-only" },
    };
    const names = Object.keys(Reg) as Name[];
    const registers = Object.fromEntries(names.map((name) => [name, { offset: Reg[name], ...specs[name] }]));
    this.#registers = new RegisterBlock({
      name: "NFCT",
      base: NFCT_BASE,
      size: 0x1000,
      registers: registers as Record<Name, RegisterSpec>,
      update: () => machine.core.nvic.setLine(NFCT_INTERRUPT, this.#isInterrupting()),
    });
    machine.bus.map(this.#registers);
  }

  setField(on: boolean): void {
    if (on === (this.#fieldSinceNs !== undefined)) return;
    this.#fieldSinceNs = on ? this.#machine.time.nowNs : undefined;
    this.#enter(this.#state === "disabled" || this.#state === "sensing" ? this.#state : "idle");
  }

  select(): TagIdentity | undefined {
    if (this.#fieldSinceNs === undefined || this.#state !== "idle") return undefined;
    this.#state = "selected";
    for (const event of ["RXFRAMEEND", "TXFRAMEEND", "SELECTED"] as const) this.#raise(event);
    const id = this.#registers.get("NFCID1_LAST");
    return {
      uid: Uint8Array.of(id >> 24, id >> 16, id >> 8, id),
      sak: this.#registers.get("SELRES") & SELRES.PROTOCOL,
    };
  }

  transmit(frame: Uint8Array, damaged = false): void {
    this.#answer = undefined;
    if (this.#state !== "receiving") return;
    this.#inAir = this.#machine.time.after(airTimeNs(frame.length), () => {
      const crc = crcA(frame);
      const bytes = Uint8Array.of(...frame, crc, crc >> 8);
      const kept = bytes.subarray(0, this.#registers.get("MAXLEN"));
      this.#buffer(kept.length).set(kept);
      this.#registers.set("RXD_AMOUNT", kept.length * BITS_PER_BYTE);
      if (damaged) this.#registers.setBits("FRAMESTATUS_RX", FRAMESTATUS_RX.CRCERROR);
      if (kept.length < bytes.length) this.#registers.setBits("FRAMESTATUS_RX", FRAMESTATUS_RX.OVERRUN);
      this.#state = "selected";
      this.#frameEndNs = this.#machine.time.nowNs;
      this.#raise("RXFRAMEEND");
    });
  }

  takeAnswer(): Uint8Array | undefined {
    const answer = this.#answer;
    this.#answer = undefined;
    return answer;
  }

  #isInterrupting(): boolean {
    const events = Object.keys(INTEN) as Event[];
    return events.some(
      (event) => this.#registers.has("INTEN", INTEN[event]) && this.#registers.has(`EVENTS_${event}`, 1),
    );
  }

  #raise(event: Event): void {
    this.#registers.set(`EVENTS_${event}`, 1);
  }

  #buffer(length: number): Uint8Array {
    return this.#machine.bus.dma("NFCT", this.#registers.get("PACKETPTR"), length);
  }

  #enter(state: "disabled" | "sensing" | "idle"): void {
    this.#inAir?.cancel();
    this.#state = state;
    if (state === "sensing" && this.#fieldSinceNs !== undefined) this.#raise("FIELDDETECTED");
  }

  #activate(): void {
    const settledNs = (this.#fieldSinceNs ?? -Infinity) + SETTLING_NS;
    // The board's clock counts whole microseconds.
    if (this.#machine.time.nowNs + 1000 < settledNs) throw new SimError("the field has not settled for 1 ms");
    this.#enter("idle");
  }

  /** With the field gone, a task has no effect. */
  #whileSelected(state: "receiving" | "sending"): boolean {
    if (this.#state === "sending") throw new SimError("a frame is being sent");
    const isSelected = this.#state === "selected" || this.#state === "receiving";
    if (isSelected) this.#state = state;
    return isSelected;
  }

  #send(): void {
    if (!this.#whileSelected("sending")) return;
    const delayNs = this.#machine.time.nowNs - this.#frameEndNs;
    if (delayNs > this.#registers.get("FRAMEDELAYMAX") * CARRIER_PERIOD_NS) {
      this.#state = "selected";
      this.#registers.setBits("ERRORSTATUS", ERRORSTATUS.FRAMEDELAYTIMEOUT);
      this.#raise("ERROR");
      return;
    }
    const length = this.#registers.get("TXD_AMOUNT") / BITS_PER_BYTE;
    this.#inAir = this.#machine.time.after(airTimeNs(length), () => {
      this.#answer = this.#buffer(length).slice();
      this.#state = "selected";
      this.#raise("TXFRAMEEND");
    });
  }
}

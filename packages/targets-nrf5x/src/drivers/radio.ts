import {
  type Bus,
  type Dispatcher,
  type Interrupts,
  isRadioChannel,
  isRadioFrame,
  RadioFilter,
  RadioLimits,
  type RadioPort,
  Status,
  type Task,
} from "@solder-os/hal";
import { ANY } from "../registers/common.js";
import {
  BASE,
  FICR,
  RADIO,
  RADIO_CCACTRL,
  RADIO_CRCCNF,
  RADIO_MODE,
  RADIO_MODECNF0,
  RADIO_PCNF0,
  RADIO_SHORTS,
} from "../registers/radio.js";
import { FICR_BASE } from "../registers/unnamed.js";
import { dmaAddress, Peripheral } from "./peripheral.js";
import { NrfTicker } from "./ticker.js";

/** In RAM a frame follows its length, which counts the checksum. */
const Slot = { length: 0, frame: 1, sequence: 3, signal: 128, size: 132 } as const;
const CHECKSUM_BYTES = 2;
/** One of them is always the radio's, to receive into. */
const RECEIVE_SLOTS = 8;
const SEND_AT = RECEIVE_SLOTS * Slot.size;
const ACK_AT = SEND_AT + Slot.size;
const ACK = [3 + CHECKSUM_BYTES, 2, 0, 0];

const LENGTH_BITS = 8;
const CRC_POLYNOMIAL = 0x1_1021;
/** In dB above -92 dBm. It is the default of Nordic's own driver. */
const BUSY_ENERGY = 20;
/** An acknowledgement starts from 192 to 512 µs after its frame. The transmitter takes 40 of them to start. */
const ACK_DELAY_US = 192 - 40;
const ACK_WAIT_US = 864;
const DISABLE_TIMEOUT_US = 50;

const RECEIVE = RADIO_SHORTS.RXREADY_START | RADIO_SHORTS.ADDRESS_RSSISTART | RADIO_SHORTS.END_DISABLE;
const TRANSMIT = RADIO_SHORTS.TXREADY_START | RADIO_SHORTS.PHYEND_DISABLE;
const ASSESS = RADIO_SHORTS.RXREADY_CCASTART | RADIO_SHORTS.CCAIDLE_TXEN | RADIO_SHORTS.CCABUSY_DISABLE;

const State = { closed: 0, off: 1, listening: 2, acknowledging: 3, sending: 4, awaitingAck: 5 } as const;

/** The levels are 8 to 2, 0 to -20 in steps of 4, and -40. */
function levelFor(dbm: number): number {
  if (dbm >= 2) return Math.min(dbm, 8) | 0;
  return dbm >= -20 ? Math.floor(Math.min(dbm, 0)) & -4 : -40;
}

/** The chip's random ID, marked as a locally administered address of one device. */
function readEui64(bus: Bus): Uint8Array {
  const eui64 = new Uint8Array(8);
  for (let index = 0; index < 8; index++)
    eui64[7 - index] = bus.read32(FICR_BASE + FICR.DEVICEID0 + (index & 4)) >>> ((index & 3) * 8);
  eui64[0] = (eui64[0] & ~1) | 2;
  return eui64;
}

/** What the radio needs of the board. */
export interface RadioSupply {
  /** Keeps the crystal running until `release`. */
  hold(): void;
  release(): void;
  onClose(): void;
}

/**
 * Shortcuts take the radio through each reception or transmission, and end it by disabling the radio. That event's
 * handler starts the next. TIMER4 times the acknowledgements.
 */
export class NrfRadio implements RadioPort {
  readonly eui64: Uint8Array;
  sendStatus: number = Status.ok;
  signalDbm = 0;
  readonly #radio: Peripheral;
  readonly #interrupts: Interrupts;
  readonly #dispatcher: Dispatcher;
  readonly #supply: RadioSupply;
  readonly #filter: RadioFilter;
  readonly #task: Task;
  readonly #memory = new Uint8Array(ACK_AT + ACK.length + CHECKSUM_BYTES);
  readonly #address: number;
  #timer: NrfTicker | undefined;
  #handler: (() => void) | undefined;
  #state: number = State.off;
  #oldest = 0;
  #filling = 0;

  constructor(bus: Bus, interrupts: Interrupts, dispatcher: Dispatcher, supply: RadioSupply) {
    this.#radio = new Peripheral(bus, BASE.RADIO);
    this.#interrupts = interrupts;
    this.#dispatcher = dispatcher;
    this.#supply = supply;
    this.eui64 = readEui64(bus);
    this.#filter = new RadioFilter(this.eui64);
    this.#task = dispatcher.createTask(() => this.#handler?.());
    this.#memory.set(ACK, ACK_AT);
    this.#address = dmaAddress(bus, this.#memory);
  }

  setHandler(handler: () => void): void {
    this.#handler = handler;
  }

  setAddress(panId: number, shortAddress: number): void {
    this.#filter.panId = panId & 0xffff;
    this.#filter.shortAddress = shortAddress & 0xffff;
  }

  powerUp(channel: number, powerDbm: number): number {
    if (this.#state !== State.off) return this.#state === State.closed ? Status.closed : Status.busy;
    if (!isRadioChannel(channel)) return Status.invalidArgument;
    const radio = this.#radio;
    this.#supply.hold();
    this.#dispatcher.hold();
    this.#reset();
    radio.write(RADIO.MODE, RADIO_MODE.MODE_Ieee802154_250Kbit);
    radio.write(RADIO.PCNF0, LENGTH_BITS | RADIO_PCNF0.PLEN_32bitZero | RADIO_PCNF0.CRCINC_Include);
    radio.write(RADIO.PCNF1, RadioLimits.longestFrame + CHECKSUM_BYTES);
    // The specification allows no other default value to send in this mode.
    radio.write(RADIO.MODECNF0, RADIO_MODECNF0.RU_Fast | RADIO_MODECNF0.DTX_Center);
    radio.write(RADIO.CRCCNF, RADIO_CRCCNF.LEN_Two | RADIO_CRCCNF.SKIPADDR_Ieee802154);
    radio.write(RADIO.CRCPOLY, CRC_POLYNOMIAL);
    radio.write(RADIO.CCACTRL, RADIO_CCACTRL.CCAMODE_EdMode | (BUSY_ENERGY << 8));
    radio.write(RADIO.FREQUENCY, 5 * (channel - 10));
    radio.write(RADIO.TXPOWER, levelFor(powerDbm) & 0xff);
    this.#timer = new NrfTicker(new Peripheral(radio.bus, BASE.TIMER4), this.#interrupts, 32);
    this.#timer.start(() => this.#onAlarm());
    this.#interrupts.setHandler(radio.interrupt, () => this.#onDisabled());
    radio.interruptOn(RADIO.EVENTS_DISABLED, true);
    this.#listen(State.listening);
    this.#interrupts.enable(radio.interrupt);
    return Status.ok;
  }

  powerDown(): void {
    if (this.#state <= State.off) return;
    this.#interrupts.disable(this.#radio.interrupt);
    this.#timer?.close();
    this.#disable();
    this.#reset();
    this.#state = State.off;
    this.sendStatus = Status.ok;
    this.#oldest = this.#filling;
    this.#task.cancel();
    this.#dispatcher.release();
    this.#supply.release();
  }

  send(frame: Uint8Array, length: number): number {
    if (this.#state === State.closed) return Status.closed;
    if (!isRadioFrame(frame, length)) return Status.invalidArgument;
    if (this.#state === State.off) return Status.hungUp;
    if (this.sendStatus === Status.wouldBlock) return Status.wouldBlock;
    this.#memory[SEND_AT + Slot.length] = length + CHECKSUM_BYTES;
    this.#memory.set(frame.subarray(0, length), SEND_AT + Slot.frame);
    const mask = this.#interrupts.mask();
    // ADDRESS stays set from the start of a frame until its handler has run, so no frame is cut off or overlooked.
    if (this.#state === State.acknowledging || this.#radio.happened(RADIO.EVENTS_ADDRESS)) {
      this.#endSend(Status.busy);
    } else {
      this.sendStatus = Status.wouldBlock;
      this.#disable();
      this.#radio.clear(RADIO.EVENTS_CCABUSY);
      this.#prepare(State.sending, SEND_AT, ASSESS | TRANSMIT);
      this.#radio.trigger(RADIO.TASKS_RXEN);
    }
    this.#interrupts.restore(mask);
    return Status.ok;
  }

  receive(buffer: Uint8Array): number {
    if (this.#state === State.closed) return Status.closed;
    if (this.#oldest === this.#filling) return Status.wouldBlock;
    const memory = this.#memory;
    const at = this.#oldest * Slot.size;
    const length = (memory[at + Slot.length] | 0) - CHECKSUM_BYTES;
    const fits = length <= buffer.length;
    if (fits) buffer.set(memory.subarray(at + Slot.frame, at + Slot.frame + length));
    this.signalDbm = -memory[at + Slot.signal] | 0;
    this.#oldest = (this.#oldest + 1) & (RECEIVE_SLOTS - 1);
    return fits ? length : Status.overrun;
  }

  close(): void {
    if (this.#state === State.closed) return;
    this.powerDown();
    this.#state = State.closed;
    this.#supply.onClose();
  }

  #onDisabled(): void {
    const radio = this.#radio;
    if (!radio.happened(RADIO.EVENTS_DISABLED)) return;
    radio.clear(RADIO.EVENTS_DISABLED);
    if (this.#state === State.sending) this.#afterSending();
    else if (this.#state === State.acknowledging) this.#listen(State.listening);
    else this.#afterReceiving();
  }

  #afterSending(): void {
    const wasBusy = this.#radio.happened(RADIO.EVENTS_CCABUSY);
    const awaitsAck = !wasBusy && this.#filter.needsAck(this.#memory, SEND_AT + Slot.frame);
    this.#listen(awaitsAck ? State.awaitingAck : State.listening);
    if (awaitsAck) this.#ringIn(ACK_WAIT_US);
    else this.#endSend(wasBusy ? Status.busy : Status.ok);
  }

  #afterReceiving(): void {
    const memory = this.#memory;
    const filter = this.#filter;
    const at = this.#filling * Slot.size;
    const declared = (memory[at + Slot.length] | 0) - CHECKSUM_BYTES;
    const isIntact = this.#radio.read(RADIO.CRCSTATUS) !== 0 && declared <= RadioLimits.longestFrame;
    const length = isIntact ? declared : 0;
    if (this.#state === State.awaitingAck) {
      const isOurs = filter.acknowledged(memory, at + Slot.frame, length) === memory[SEND_AT + Slot.sequence];
      this.#timer?.cancelAlarm();
      this.#endSend(isOurs ? Status.ok : Status.timedOut);
    }
    const next = (this.#filling + 1) & (RECEIVE_SLOTS - 1);
    const isTaken = next !== this.#oldest && filter.takes(memory, at + Slot.frame, length);
    if (isTaken) {
      memory[at + Slot.signal] = this.#radio.read(RADIO.RSSISAMPLE);
      this.#filling = next;
      this.#task.post();
    }
    if (isTaken && filter.needsAck(memory, at + Slot.frame)) {
      memory[ACK_AT + Slot.sequence] = memory[at + Slot.sequence];
      this.#prepare(State.acknowledging, ACK_AT, TRANSMIT);
      this.#ringIn(ACK_DELAY_US);
    } else this.#listen(State.listening);
  }

  #onAlarm(): void {
    if (this.#state === State.acknowledging) this.#radio.trigger(RADIO.TASKS_TXEN);
    // A frame that has begun may be the acknowledgement, so its end decides.
    if (this.#state !== State.awaitingAck || this.#radio.happened(RADIO.EVENTS_ADDRESS)) return;
    this.#state = State.listening;
    this.#endSend(Status.timedOut);
  }

  /** Masked, since a more urgent handler could otherwise outlast the delay, and the alarm would be missed. */
  #ringIn(delayUs: number): void {
    const mask = this.#interrupts.mask();
    this.#timer?.setAlarm((this.#timer.read() + delayUs) >>> 0);
    this.#interrupts.restore(mask);
  }

  #endSend(status: number): void {
    this.sendStatus = status;
    this.#task.post();
  }

  #listen(state: number): void {
    this.#radio.clear(RADIO.EVENTS_ADDRESS);
    this.#prepare(state, this.#filling * Slot.size, RECEIVE);
    this.#radio.trigger(RADIO.TASKS_RXEN);
  }

  #prepare(state: number, at: number, shortcuts: number): void {
    this.#state = state;
    this.#radio.write(RADIO.PACKETPTR, this.#address + at);
    this.#radio.write(ANY.SHORTS, shortcuts);
  }

  #disable(): void {
    this.#radio.write(ANY.SHORTS, 0);
    this.#radio.run(RADIO.TASKS_DISABLE, RADIO.EVENTS_DISABLED, DISABLE_TIMEOUT_US);
    this.#radio.clear(RADIO.EVENTS_DISABLED);
  }

  /** Returns every register to its reset value, whatever a bootloader has left there. */
  #reset(): void {
    this.#radio.write(RADIO.POWER, 0);
    this.#radio.write(RADIO.POWER, 1);
  }
}

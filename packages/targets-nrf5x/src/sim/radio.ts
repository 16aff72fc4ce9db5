import { type Antenna, RadioTiming, type Scheduled, SimError } from "@solder-os/sim";
import { ANY } from "../registers/common.js";
import {
  BASE,
  RADIO,
  RADIO_CCACTRL,
  RADIO_CRCCNF,
  RADIO_MODE,
  RADIO_MODECNF0,
  RADIO_PCNF0,
  RADIO_SHORTS,
} from "../registers/radio.js";
import type { ChipModel } from "./chip.js";
import { bitsOf, INTERRUPT_ENABLES, PeripheralModel } from "./peripheral.js";

const RAMP_UP_NS = 40e3;
const RAMP_DOWN_NS = 500;
/** The preamble and the delimiter. */
const SYNC_NS = 5 * RadioTiming.byteNs;
const CHECKSUM_BYTES = 2;
const POWER_LEVELS = [8, 7, 6, 5, 4, 3, 2, 0, -4, -8, -12, -16, -20, -40];

/** Without these, no other radio of IEEE 802.15.4 would understand it. */
const REQUIRED = {
  MODE: RADIO_MODE.MODE_Ieee802154_250Kbit,
  PCNF0: 8 | bitsOf(RADIO_PCNF0),
  PCNF1: 127,
  CRCCNF: bitsOf(RADIO_CRCCNF),
  CRCPOLY: 0x1_1021,
  MODECNF0: bitsOf(RADIO_MODECNF0),
};

/** The radio in its mode for IEEE 802.15.4, as shortcuts drive it. Its antenna is in the machine's medium. */
export class RadioModel {
  readonly #chip: ChipModel;
  readonly #radio: PeripheralModel;
  readonly #antenna: Antenna;
  #isEnabled = false;
  #step: Scheduled | undefined;

  constructor(chip: ChipModel) {
    const radio = new PeripheralModel(chip, "RADIO", BASE.RADIO, [
      RADIO,
      INTERRUPT_ENABLES,
      { SHORTS: ANY.SHORTS },
    ]);
    this.#chip = chip;
    this.#radio = radio;
    this.#antenna = chip.machine.air.attach({
      begin: () => this.#after(SYNC_NS, () => radio.raise(RADIO.EVENTS_ADDRESS)),
      end: (frame, isIntact, signalDbm) => this.#store(frame, isIntact, signalDbm),
    });
    radio.limit(ANY.SHORTS, bitsOf(RADIO_SHORTS));
    radio.limit(RADIO.CCACTRL, bitsOf(RADIO_CCACTRL));
    radio.readOnly(RADIO.CRCSTATUS, RADIO.RSSISAMPLE);
    radio.onWrite(RADIO.TXPOWER, (level) => {
      if (!POWER_LEVELS.some((dbm) => (dbm & 0xff) === level))
        throw new SimError(`there is no level ${level}`);
    });
    radio.onTask(RADIO.TASKS_RXEN, () => this.#enable(() => this.#onReceiverReady()));
    radio.onTask(RADIO.TASKS_TXEN, () => this.#enable(() => this.#onTransmitterReady()));
    radio.onTask(RADIO.TASKS_DISABLE, () => this.#disable());
    radio.onWrite(RADIO.POWER, (isPowered) => isPowered || this.#reset());
    const microamps = (): number => (chip.usesDcDc ? chip.currents.radioOnDcDc : chip.currents.radioOnLdo);
    chip.machine.power.addLoad("radio", () => (this.#isEnabled ? microamps() : 0));
    chip.keepFastClock(() => this.#isEnabled);
  }

  get #channel(): number {
    return this.#radio.get(RADIO.FREQUENCY) / 5 + 10;
  }

  #enable(onReady: () => void): void {
    if (this.#isEnabled) throw new SimError("the radio must be disabled first");
    this.#chip.requireCrystal();
    for (const [name, value] of Object.entries(REQUIRED)) {
      if (this.#radio.get(RADIO[name as keyof typeof REQUIRED]) !== value)
        throw new SimError(`the model has only IEEE 802.15.4, for which ${name} is 0x${value.toString(16)}`);
    }
    if (!Number.isInteger(this.#channel)) throw new SimError("FREQUENCY is that of no channel");
    this.#isEnabled = true;
    this.#after(RAMP_UP_NS, onReady);
  }

  #onReceiverReady(): void {
    if (this.#has(RADIO_SHORTS.RXREADY_START)) this.#antenna.listen(this.#channel);
    if (!this.#has(RADIO_SHORTS.RXREADY_CCASTART)) return;
    this.#after(RadioTiming.assessmentNs, () => {
      if (this.#antenna.wasQuiet(this.#channel, RadioTiming.assessmentNs)) {
        if (this.#has(RADIO_SHORTS.CCAIDLE_TXEN)) this.#after(RAMP_UP_NS, () => this.#onTransmitterReady());
        return;
      }
      this.#radio.raise(RADIO.EVENTS_CCABUSY);
      if (this.#has(RADIO_SHORTS.CCABUSY_DISABLE)) this.#disable();
    });
  }

  #onTransmitterReady(): void {
    if (!this.#has(RADIO_SHORTS.TXREADY_START)) return;
    const frame = this.#packet(1 + this.#packet(1)[0]).subarray(1, -CHECKSUM_BYTES);
    const durationNs = this.#chip.machine.air.transmit(this.#antenna, this.#channel, frame);
    this.#after(SYNC_NS, () => {
      this.#radio.raise(RADIO.EVENTS_ADDRESS);
      this.#after(durationNs - SYNC_NS, () => this.#has(RADIO_SHORTS.PHYEND_DISABLE) && this.#disable());
    });
  }

  #store(frame: Uint8Array, isIntact: boolean, signalDbm: number): void {
    const length = frame.length + CHECKSUM_BYTES;
    this.#packet(1 + length).set([length, ...frame]);
    this.#radio.set(RADIO.CRCSTATUS, Number(isIntact));
    if (this.#has(RADIO_SHORTS.ADDRESS_RSSISTART)) this.#radio.set(RADIO.RSSISAMPLE, -signalDbm);
    this.#antenna.listen(undefined);
    if (this.#has(RADIO_SHORTS.END_DISABLE)) this.#disable();
  }

  #disable(): void {
    this.#antenna.listen(undefined);
    this.#after(RAMP_DOWN_NS, () => {
      this.#isEnabled = false;
      this.#radio.raise(RADIO.EVENTS_DISABLED);
    });
  }

  #reset(): void {
    if (this.#isEnabled) throw new SimError("the radio loses its power while it is enabled");
    for (const [name, offset] of Object.entries(RADIO))
      if (!name.startsWith("TASKS_")) this.#radio.set(offset, 0);
  }

  #packet(length: number): Uint8Array {
    return this.#chip.machine.bus.dma("RADIO", this.#radio.get(RADIO.PACKETPTR), length);
  }

  #has(shortcut: number): boolean {
    return this.#radio.has(ANY.SHORTS, shortcut);
  }

  #after(delayNs: number, action: () => void): void {
    this.#step?.cancel();
    this.#step = this.#chip.machine.time.after(delayNs, action);
  }
}

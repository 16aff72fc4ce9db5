import type { BoardDescription, Refuse } from "@solder-os/hal";
import type { ConsolePins } from "../boards/nrf-board.js";
import type { Nrf52Wiring } from "../boards/nrf52.js";
import type { PinMap } from "../boards/pins.js";
import { pinName } from "../drivers/gpio.js";
import { ANTENNA_PINS, type ChipFacts, CRYSTAL_PINS } from "./facts.js";

const TRAITS = ["dcDc", "resetButton", "gpioOnNfcPins", "uf2Bootloader"];
/** Nothing else of an nRF52's clocks can be chosen. */
const FIXED_MHZ = { crystal: 32, frequency: 64 } as const;

/** A board's description, checked against its chip. Pins are numbered 32 to a port. */
export interface BoardPlan {
  readonly console: ConsolePins;
  readonly pins: PinMap;
  readonly wiring: Nrf52Wiring;
  readonly hasLowFrequencyCrystal: boolean;
  readonly led?: { readonly pin: number; readonly activeLow: boolean; readonly common?: number };
  readonly button?: BoardDescription["button"];
  /** Where the flash port ends, if that is short of the end of flash. */
  readonly flashEnd?: number;
  /** The same, for the image. */
  readonly appEnd?: number;
}

/** The pins of a chip, their other names, and which of them a description has put to use. */
class BoardPins {
  readonly aliases = new Map<string, number>();
  readonly #chip: ChipFacts;
  readonly #refuse: Refuse;
  readonly #uses = new Map<number, string>();

  constructor(chip: ChipFacts, board: BoardDescription, refuse: Refuse) {
    this.#chip = chip;
    this.#refuse = refuse;
    for (const [alias, pin] of Object.entries(board.pins))
      this.aliases.set(alias, this.#find(`pins.${alias}`, pin));
  }

  get taken(): number[] {
    return [...this.#uses.keys()];
  }

  reserve(numbers: readonly number[], user: string): void {
    for (const number of numbers) this.#uses.set(number, user);
  }

  use(field: string, name: string): number {
    const number = this.#find(field, name);
    const other = this.#uses.get(number);
    if (other !== undefined)
      this.#refuse(field, `${pinName(number)} is taken by ${other}. Choose another pin.`);
    this.reserve([number], `"${field}"`);
    return number;
  }

  /** Takes "P0.4", "P0.04", Mbed's "P0_4" or an alias. */
  #find(field: string, name: string): number {
    const { data, pinCount } = this.#chip;
    const names = Array.from({ length: pinCount }, (_, number) => pinName(number));
    const spelled = name.trim().replace(/^p(\d)[._]0?(\d+)$/i, "P$1.$2");
    const number = this.aliases.get(name) ?? names.indexOf(spelled);
    if (number >= 0) return number;
    const problem = `the ${data.name} has no pin ${JSON.stringify(name)}. It has P0.0 to ${names.at(-1)}.`;
    return this.#refuse(field, problem, [...this.aliases.keys(), ...names]);
  }
}

function checkFields({ data }: ChipFacts, board: BoardDescription, refuse: Refuse): void {
  const { clock, ethernet, traits = [] } = board;
  for (const key of ["crystal", "frequency"] as const) {
    if (clock[key] !== undefined && clock[key] !== FIXED_MHZ[key] * 1e6)
      refuse(`clock.${key}`, `the ${data.name}'s ${key} is always ${FIXED_MHZ[key]} MHz. Remove this.`);
  }
  if (clock.input !== undefined) refuse("clock.input", `the ${data.name} takes only a crystal. Remove this.`);
  if (ethernet) refuse("ethernet", `the ${data.name} has no Ethernet. Remove this.`);
  for (const trait of traits.filter((each) => !TRAITS.includes(each)))
    refuse("traits", `${JSON.stringify(trait)} is unknown. Choose from: ${TRAITS.join(", ")}.`);
}

export function planBoard(chip: ChipFacts, board: BoardDescription, refuse: Refuse): BoardPlan {
  checkFields(chip, board, refuse);
  const { led, button, traits = [] } = board;
  const hasLowFrequencyCrystal = board.clock.rtcCrystal ?? false;
  const wiring = {
    dcDc: traits.includes("dcDc"),
    resetPin: traits.includes("resetButton") ? chip.resetPin : undefined,
    gpioOnNfcPins: traits.includes("gpioOnNfcPins"),
  };
  const pins = new BoardPins(chip, board, refuse);
  if (hasLowFrequencyCrystal) pins.reserve(CRYSTAL_PINS, '"clock.rtcCrystal"');
  if (wiring.resetPin !== undefined) pins.reserve([wiring.resetPin], 'the trait "resetButton"');
  if (!wiring.gpioOnNfcPins)
    pins.reserve(ANTENNA_PINS, 'the NFC antenna, unless "traits" has "gpioOnNfcPins"');
  const aliases = [...pins.aliases].map(([name, pin]) => ({ name, pin }));
  return {
    pins: { count: chip.pinCount, labels: [], aliases, reserved: pins.taken },
    wiring,
    hasLowFrequencyCrystal,
    console: { tx: pins.use("console.tx", board.console.tx), rx: pins.use("console.rx", board.console.rx) },
    led: led && {
      pin: pins.use("led.pin", led.pin),
      activeLow: led.activeLow,
      common: led.common === undefined ? undefined : pins.use("led.common", led.common),
    },
    button: button && { ...button, pin: pinName(pins.use("button.pin", button.pin)) },
    flashEnd: traits.includes("uf2Bootloader") ? chip.uf2Start : undefined,
    appEnd: traits.includes("uf2Bootloader") ? chip.uf2AppEnd : undefined,
  };
}

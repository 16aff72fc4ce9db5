// What `solder` and a package of chips say to each other. The package names its module in its solder.json, as "chips".

import type { Pull } from "./gpio.js";

export interface ChipSummary {
  /** In lower case, such as "stm32f411ce". */
  readonly name: string;
  readonly core: string;
  /** In bytes. */
  readonly flashSize: number;
  readonly ramSize: number;
  /** A board that names none has the first. */
  readonly packages: readonly string[];
  /** The units that have a driver. */
  readonly peripherals: readonly string[];
  /** Those that have none. */
  readonly unsupported: readonly string[];
}

export interface ChipPin {
  readonly name: string;
  /** Its number on the package, or its ball. It is empty if that is not known. */
  readonly position: string;
  /** The signals that a driver can put on it, such as "USART1_TX". */
  readonly functions: readonly string[];
  /** Its other signals. */
  readonly unsupported: readonly string[];
}

/** A board, as its solder.json has it. Its form has been checked, and its pins are as the user wrote them. */
export interface BoardDescription {
  readonly name: string;
  readonly chip: string;
  readonly package: string;
  /** Frequencies are in hertz. */
  readonly clock: {
    readonly crystal?: number;
    readonly input?: number;
    readonly frequency?: number;
    readonly rtcCrystal?: boolean;
    readonly usb?: boolean;
  };
  readonly console: { readonly tx: string; readonly rx: string };
  /** `common` is the pin at the other end of an LED in a matrix. */
  readonly led?: { readonly pin: string; readonly activeLow: boolean; readonly common?: string };
  readonly button?: { readonly pin: string; readonly activeLow: boolean; readonly pull: Pull };
  readonly pins: Readonly<Record<string, string>>;
  /** The pin of each signal. */
  readonly ethernet?: Readonly<Record<string, string>>;
  /** What else is true of the board, in words that its chip's package knows. */
  readonly traits?: readonly string[];
}

/**
 * Throws an error at the line of a field, such as "console.tx". Of `known`, the name that is nearest to the field's
 * value is suggested.
 */
export type Refuse = (field: string, problem: string, known?: readonly string[]) => never;

export interface MadeBoard {
  /** Fields of a target, such as `module`, `model` and `renode`. Paths start from the chip set's module. */
  readonly fields: object;
  /** The text of files that the fields name, and that do not exist. A module may be in TypeScript. */
  readonly files: Readonly<Record<string, string>>;
}

/** The module exports one, as `chips`. It is given only the names of chips and packages that it has listed. */
export interface ChipSet {
  /** Only those that a board can be made for. */
  list(): readonly ChipSummary[];
  pinsOf(chip: string, packageName: string): readonly ChipPin[];
  /** The fields of a target that follow from its chip, such as `core` and `flash`. */
  fieldsOf(chip: string, packageName: string): object;
  makeBoard(board: BoardDescription, refuse: Refuse): MadeBoard;
}

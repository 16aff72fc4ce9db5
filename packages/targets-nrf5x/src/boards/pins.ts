import { invalidPin } from "@solder-os/hal";
import { pinName } from "../drivers/gpio.js";

/** A row of labels on a board: `pins[3]` is the pin labelled with the prefix and "3". */
export interface LabelRow {
  readonly prefix: string;
  readonly pins: readonly number[];
}

/** Fills a gap in a row. */
export const NO_PIN = -1;

/** Pins are numbered 32 to a port. */
export interface PinMap {
  readonly count: number;
  readonly labels: readonly LabelRow[];
  /** Labels that are in no row. */
  readonly aliases?: readonly { readonly name: string; readonly pin: number }[];
  /** Pins that have another job, such as reset, and so cannot serve a peripheral. */
  readonly reserved: readonly number[];
}

/** Takes "P0.4", "P0.04" or a label. */
function numberOf(map: PinMap, name: string): number {
  for (let number = 0; number < map.count; number++) {
    if (name === pinName(number)) return number;
    if ((number & 31) < 10 && name === `P${number >> 5}.0${number & 31}`) return number;
  }
  for (const { prefix, pins } of map.labels) {
    for (let index = 0; index < pins.length; index++) {
      if (name === `${prefix}${index}`) return pins[index] | 0;
    }
  }
  if (map.aliases === undefined) return NO_PIN;
  for (const alias of map.aliases) if (name === alias.name) return alias.pin | 0;
  return NO_PIN;
}

export function pinNamesOf({ count, labels, aliases = [] }: PinMap): string[] {
  const names = Array.from({ length: count }, (_, number) => pinName(number));
  for (const { prefix, pins } of labels) {
    for (let index = 0; index < pins.length; index++)
      if (pins[index] !== NO_PIN) names.push(`${prefix}${index}`);
  }
  for (const { name } of aliases) names.push(name);
  return names;
}

export function findPin(map: PinMap, name: string): number {
  const number = numberOf(map, name);
  if (number !== NO_PIN) return number;
  throw new RangeError(`there is no pin "${name}": this chip has P0.0 to ${pinName(map.count - 1)}`);
}

/** Finds a pin for a peripheral's signal. Unless `candidates` says otherwise, any pin that is not reserved will do. */
export function findPinFor(map: PinMap, name: string, role: string, candidates?: readonly number[]): number {
  const serves = (number: number): boolean =>
    !map.reserved.includes(number) && (candidates?.includes(number) ?? true);
  const found = numberOf(map, name);
  if (found !== NO_PIN && serves(found)) return found;
  const names: string[] = [];
  for (let number = 0; number < map.count; number++) {
    if (serves(number)) names.push(pinName(number));
  }
  throw invalidPin(name, role, names);
}

import { MAX_IMAGE_SIZE } from "./image.js";
import { InputError } from "./input-error.js";

/** What the user has said about the store's place and its flash. */
export interface Given {
  readonly address?: number;
  readonly size?: number;
  /** Of every sector, or of each in turn. */
  readonly eraseSize?: number | number[];
  readonly programSize?: number;
  readonly erasedValue?: number;
}

export const GEOMETRY_OPTIONS = {
  address: { type: "string" },
  size: { type: "string" },
  "erase-size": { type: "string" },
  "program-size": { type: "string" },
  "erased-value": { type: "string" },
} as const;

type GeometryOption = keyof typeof GEOMETRY_OPTIONS;

const MAX_SECTORS = 65_536;
const UNITS: Record<string, number> = { k: 1024, m: 1024 ** 2, g: 1024 ** 3 };

function parseNumber(text: string, option: GeometryOption, least: number, most: number): number {
  const match = /^(0x[\da-f]+|\d+)\s*(?:([kmg])(?:i?b)?)?$/.exec(
    text.trim().toLowerCase().replaceAll("_", ""),
  );
  if (match === null)
    throw new InputError(`--${option} takes a number such as 4096, 0x1000 or 4K, not "${text}"`);
  const value = Number(match[1]) * (UNITS[match[2]] ?? 1);
  if (value < least || value > most)
    throw new InputError(`--${option} must be from ${least} to ${most}, not ${text}`);
  return value;
}

/** "4096", or a list such as "4x16K,64K,128K". */
function parseSectors(text: string): number | number[] {
  const sectors: number[] = [];
  for (const part of text.split(",")) {
    const [, count = "1", size] = /^\s*(?:([1-9]\d*)\s*[x*])?(.*)$/is.exec(part) as RegExpExecArray;
    if (sectors.length + Number(count) > MAX_SECTORS) {
      throw new InputError(`--erase-size lists more than ${MAX_SECTORS} sectors`);
    }
    const sectorSize = parseNumber(size, "erase-size", 1, MAX_IMAGE_SIZE);
    for (let index = 0; index < Number(count); index++) sectors.push(sectorSize);
  }
  if (totalOf(sectors) > MAX_IMAGE_SIZE) throw new InputError("--erase-size lists more than 1 GiB");
  return sectors.length === 1 ? sectors[0] : sectors;
}

export function totalOf(sectors: readonly number[]): number {
  return sectors.reduce((sum, size) => sum + size, 0);
}

export function parseGeometry(values: Partial<Record<GeometryOption, string>>): Given {
  const number = (option: GeometryOption, least: number, most: number): number | undefined => {
    const text = values[option];
    return text === undefined ? undefined : parseNumber(text, option, least, most);
  };
  return {
    address: number("address", 0, 0xffff_ffff),
    size: number("size", 1, MAX_IMAGE_SIZE),
    eraseSize: values["erase-size"] === undefined ? undefined : parseSectors(values["erase-size"]),
    programSize: number("program-size", 1, 65_536),
    erasedValue: number("erased-value", 0, 0xff),
  };
}

/** Takes either case, a leading "0x", and spaces or colons between bytes. */
export function parseHexValue(text: string): Uint8Array {
  const digits = text.trim().replace(/^0x/i, "").replace(/[\s:]/g, "");
  if (!/^[\da-f]*$/i.test(digits) || digits.length % 2 !== 0) {
    throw new InputError(`"${text}" is not hex: each byte takes two of the digits 0-9 and a-f`);
  }
  return Buffer.from(digits, "hex");
}

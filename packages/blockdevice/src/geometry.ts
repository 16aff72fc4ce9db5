import { invalidArgument } from "./error.js";
import { SectorMap } from "./sector-map.js";

/** The shape of a device that has no chip to ask. */
export interface Geometry {
  /** It may be left out where the bytes, the file or a list of sectors give it. */
  readonly size?: number;
  /** The size of every sector, or of each in turn. */
  readonly eraseSize: number | readonly number[];
  /** The default is `readSize`. */
  readonly programSize?: number;
  /** The default is 1. */
  readonly readSize?: number;
  /** The default is 0xff. */
  readonly erasedValue?: number;
}

/** A geometry that has been checked, and has its defaults. */
export interface Layout {
  readonly sectors: SectorMap;
  readonly programSize: number;
  readonly readSize: number;
  readonly erasedValue: number;
}

function requireMultiple(name: string, value: number, unit: number, unitName: string): void {
  if (!Number.isSafeInteger(value) || value < 1) {
    throw invalidArgument(`${name} must be a whole number of bytes above 0, but is ${value}`);
  }
  if (value % unit !== 0)
    throw invalidArgument(`${name}, ${value}, is not a multiple of ${unitName}, ${unit}`);
}

/** `contentSize` is the size of the bytes or the file that the device will lie on, if they exist. */
export function layOut(geometry: Geometry, contentSize: number | undefined): Layout {
  const { eraseSize, readSize = 1, programSize = readSize, erasedValue = 0xff } = geometry;
  requireMultiple("readSize", readSize, 1, "a byte");
  requireMultiple("programSize", programSize, readSize, "readSize");
  if ((erasedValue & 0xff) !== erasedValue) {
    throw invalidArgument(`erasedValue must be from 0 to 255, but is ${erasedValue}`);
  }

  const size = geometry.size ?? contentSize;
  if (contentSize !== undefined && size !== contentSize) {
    throw invalidArgument(`size is ${size}, but the content has ${contentSize} bytes`);
  }
  const sectors = new SectorMap();
  if (typeof eraseSize === "object") {
    if (eraseSize.length === 0) throw invalidArgument("eraseSize lists no sector");
    for (const sectorSize of eraseSize) {
      requireMultiple("eraseSize", sectorSize, programSize, "programSize");
      sectors.append(sectorSize, sectorSize);
    }
    if (size !== undefined && size !== sectors.size) {
      throw invalidArgument(`the size is ${size}, but the sectors add up to ${sectors.size}`);
    }
  } else {
    requireMultiple("eraseSize", eraseSize, programSize, "programSize");
    if (size === undefined) throw invalidArgument("size is missing");
    requireMultiple("the size", size, eraseSize, "eraseSize");
    sectors.append(eraseSize, size);
  }
  return { sectors, programSize, readSize, erasedValue };
}

// What to say when the bootloader or the app overflows its area.

import { BuildError } from "../error.js";
import { formatBytes } from "../firmware/memory-use.js";
import type { Update } from "./section.js";

const MOVES_SLOTS = "Other sizes move the slots, so devices in the field would refuse the image.";

/** For `catch`: words the linker's refusal anew, if that is for lack of flash. */
export function ifTooLarge(explain: (excess: number) => string): (error: unknown) => never {
  return (error) => {
    const excess =
      error instanceof BuildError && /It needs ([\d,]+) bytes more than .* of flash/.exec(error.message);
    throw excess ? new BuildError("DOES_NOT_FIT", explain(Number(excess[1].replaceAll(",", "")))) : error;
  };
}

export function bootloaderTooLarge({ areas, bootloaderFlash }: Update, excess: number): string {
  const { size } = areas.bootloader;
  const driver = `The smallest driver for a serial NOR flash is GpioNorBlockDevice, which a module in "update.bootloaderFlash" can open.`;
  return [
    `the bootloader needs ${formatBytes(excess)} more than its ${formatBytes(size)}.`,
    `Set "update.bootloaderSize" to "${Math.ceil((size + excess) / 1024)}K" or more. ${MOVES_SLOTS}`,
    ...(bootloaderFlash === undefined ? [] : [driver]),
  ].join("\n");
}

export function appTooLarge(
  { areas, externalFlash, largestSlotSize }: Update,
  room: number,
  excess: number,
): string {
  const { size } = areas.primary;
  const ways = ['Remove code or constant data, or set "target.stripErrorTexts".'];
  if (largestSlotSize > size)
    ways.push(
      `With "update.storeSize": 0, and no "update.slotSize", a slot has ${formatBytes(largestSlotSize)}.`,
    );
  if (externalFlash === undefined)
    ways.push('With the second slot in an "update.externalFlash", the first can be about twice as large.');
  return [
    `the app needs ${formatBytes(excess)} more than the ${formatBytes(room)} that a slot of ${formatBytes(size)} leaves it.`,
    ...ways,
    ...(ways.length > 1 ? [MOVES_SLOTS] : []),
  ].join("\n");
}

import type { IrFunction } from "../ir/ir.js";
import { memoizeWeakly } from "../memoize.js";
import { isBroad, isJumble } from "../types/jumbles.js";
import type { Type } from "../types/type.js";
import type { Instance } from "./instance.js";

const ownerOf = memoizeWeakly(({ source, at }: IrFunction): unknown =>
  source.isBuiltin ? undefined : (source.packageAt(at) ?? source),
);

/**
 * A jumble says little, and code that is specialized for it is large. So the places that meet one share their code.
 * In a package that has met one, any broad type is likely to be a part of it, and is treated alike.
 */
export class Jumbles {
  /** Until then, nothing is shared. */
  anyMet = false;
  readonly #owners = new Set<unknown>();

  isMetBy({ root }: Instance, type: Type): boolean {
    if (!isBroad(type)) return false;
    const owner = ownerOf(root.code);
    if (owner === undefined ? this.anyMet : root.servesJumbles || this.#owners.has(owner)) return true;
    if (!isJumble(type)) return false;
    this.anyMet = true;
    if (owner !== undefined) this.#owners.add(owner);
    return true;
  }
}

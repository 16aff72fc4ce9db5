import type { World } from "../analysis/world.js";
import { type Key, PROTOTYPE_LINK } from "../ir/keys.js";
import { getOrCreate } from "../memoize.js";
import type { Family } from "../types/shapes.js";
import { NEVER, type Type } from "../types/type.js";

/** A key as all the families of a hierarchy store it, so that one piece of code can reach it in any of them. */
export interface Field {
  id: number;
  key: Key;
  type: Type;
  families: Set<Family>;
}

/** Output: the fields of each family, whether or not anything reads them. */
export function collectFields(world: World): Map<Family, Map<Key, Field>> {
  const byOwner = new Map<Family, Map<Key, Field>>();
  const byFamily = new Map<Family, Map<Key, Field>>();
  let count = 0;
  for (const family of world.families.values()) {
    const fields = new Map<Key, Field>();
    for (const key of new Set(family.shapes.flatMap(({ keys }) => [...keys]))) {
      if (family.isInTable(key)) continue;
      // The link differs in every class, and is a constant in nearly all.
      const shared =
        key === PROTOTYPE_LINK ? fields : getOrCreate(byOwner, family.hierarchy, () => new Map<Key, Field>());
      const field = getOrCreate(
        shared,
        key,
        (): Field => ({ id: count++, key, type: NEVER, families: new Set() }),
      );
      field.families.add(family);
      for (const { cells } of family.shapes) field.type = field.type.union(cells.get(key)?.type ?? NEVER);
      fields.set(key, field);
    }
    byFamily.set(family, fields);
  }
  return byFamily;
}

export type Fields = ReturnType<typeof collectFields>;

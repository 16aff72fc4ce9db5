import { Tier } from "../facts/tiers.js";
import { emitFunctions } from "./c-functions.js";
import { emitFiles, type Part } from "./file.js";
import type { Output } from "./output.js";
import { type Group, partition } from "./partition.js";

/** For each variable, the first tier whose parts use it. A part depends on all variables up to its last. */
function tiersOfVariables(groups: Group[]): Map<string, Tier> {
  const tiers = new Map<string, Tier>();
  for (const { tier, functions } of groups.toSorted((a, b) => b.tier - a.tier)) {
    for (const { body } of functions)
      for (const [, name] of body.matchAll(/statics\.(\w+)/g)) tiers.set(name, tier);
  }
  return tiers;
}

/** Input: a program whose passes have run. Output: its C, whole and in parts. */
export function emit(output: Output, partSize: number): { source: string; parts: Part[] } {
  const { layouts, statics, maps, facts } = output;
  layouts.layOut(facts.typeIds.families);
  const program = emitFunctions(output);
  const groups = partition(program, partSize);
  const tiers = tiersOfVariables(groups);
  const { variables, map } = statics.layOut((name) => tiers.get(name) ?? Tier.app);
  // This may lay out further families.
  const allMaps = [...maps.definitions(), ...map];
  const data = { structs: layouts.definitions(), constants: statics.constants, variables };
  return emitFiles({ ...program, data, maps: allMaps }, groups);
}

import { emitFunctions } from "./c-functions.js";
import { emitFiles, type Part } from "./file.js";
import type { Output } from "./output.js";
import { type PartSizes, staysWhole } from "./partition.js";

/** Input: a program whose passes have run. Output: its C, whole and in parts. */
export function emit(output: Output, sizes: PartSizes): { source: string; parts: Part[] } {
  const { layouts, statics, maps, facts } = output;
  layouts.layOut(facts.typeIds.families);
  const program = emitFunctions(output);
  const { variables, map } = statics.layOut(!staysWhole(program, sizes));
  // This may lay out further families.
  const allMaps = [...maps.definitions(), ...map];
  const data = { structs: layouts.definitions(), constants: statics.constants, variables };
  return emitFiles({ ...program, data, maps: allMaps }, sizes);
}

import type { ChipSet } from "@solder-os/hal";
import { Stm32Chips } from "./chips/chip-set.js";
import { F1 } from "./families/f1/family.js";
import { F4 } from "./families/f4/family.js";
import { G0 } from "./families/g0/family.js";
import { L4 } from "./families/l4/family.js";

/** For the `solder` command. It runs in Node. */
export const chips: ChipSet = new Stm32Chips([F1, F4, G0, L4]);

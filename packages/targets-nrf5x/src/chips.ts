import type { ChipSet } from "@solder-os/hal";
import { Nrf52Chips } from "./chips/chip-set.js";

/** For the `solder` command. It runs in Node. */
export const chips: ChipSet = new Nrf52Chips();

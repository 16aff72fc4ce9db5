// For the models that `solder` writes for boards of solder.json.

export { NRF52832, NRF52833, NRF52840 } from "../boards/chips.js";
export { assemble } from "./assembly.js";

export { CellularModel, type CellularModelOptions } from "./cellular/model.js";
export { EspModel, type EspModelOptions } from "./model.js";
export type { ModelAccessPoint } from "./radio.js";

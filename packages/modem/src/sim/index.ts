export { EspModel, type EspModelOptions } from "./model.js";
export type { ModelAccessPoint } from "./radio.js";

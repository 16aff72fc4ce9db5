export { type Failure, type Moment, NorFlash, type PowerCut, PowerLossError } from "./nor-flash.js";

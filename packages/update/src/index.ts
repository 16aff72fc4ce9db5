export { UpdateError, type UpdateErrorCode } from "./error.js";
export type { Verifier } from "./image.js";
export {
  type ImageSource,
  type LastUpdate,
  type StageOptions,
  Updater,
  type UpdaterOptions,
} from "./updater.js";

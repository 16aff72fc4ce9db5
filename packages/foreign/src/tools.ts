// What `solder build` needs, to do for firmware what `foreign` does in Node.

export { type Declarations, type Origin, readDeclarations } from "./declarations.js";
export { ForeignError } from "./error.js";
export { type GeneratedScript, generateScript, type Line } from "./generate/javascript.js";
export { bindOnHost } from "./host/bind.js";
export { buildForHost } from "./host/build.js";
export { C_FOLDER } from "./own-files.js";
export { Compiler, type CompilerOptions, isJob, type Job } from "./toolchain/compiler.js";
export { explainMissingSymbols } from "./toolchain/link-errors.js";
export {
  findManifest,
  type Manifest,
  type ManifestOptions,
  type OptionValues,
  withUsed,
} from "./toolchain/manifest.js";
export { cacheFolder, type Product, Products } from "./toolchain/products.js";
export { readText } from "./toolchain/text-file.js";

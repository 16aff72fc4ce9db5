export {
  type Bundle,
  bundle,
  type Compilation,
  type CompileOptions,
  compile,
  compileBundle,
} from "./compile.js";
export {
  CompileError,
  type Diagnostic,
  formatDiagnostic,
  type SourceLocation,
  type Warning,
} from "./diagnostics.js";
export type { Part } from "./emit/file.js";
export type { ErrorTexts } from "./error-texts/strip.js";
export type { Cost } from "./explain.js";
export { sourceFiles } from "./frontend/source-files.js";
export type { Optimizations } from "./optimizations.js";
export type { PassListener } from "./passes/run.js";
export type { PhaseListener } from "./phases.js";
export { type Platform, type Runtime, type RuntimeOptions, runtimeFor } from "./runtime.js";

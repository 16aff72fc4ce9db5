export { type App, type BuildOptions, build } from "./build.js";
export type { SourcePlace } from "./debug/source-places.js";
export type { EmulatedNetwork, PortForward } from "./emulator-devices.js";
export { BuildError, type BuildErrorCode } from "./error.js";
export type { MemoryUse } from "./firmware/memory-use.js";
export type { StackUse } from "./firmware/stack-use.js";
export { runTests, type TestRunOptions } from "./firmware-tests.js";
export type { SimOptions } from "./node-bundle.js";
export type { RenodeOptions } from "./renode/plan.js";
export { type RunOptions, run } from "./run.js";
export { listTargets } from "./targets/catalog.js";
export type {
  CortexMTarget,
  MemoryRegion,
  NodeTarget,
  Programmer,
  RenodePlatform,
  Target,
} from "./targets/target.js";
export type { SupervisedDevice, Supervisor } from "./testing/supervisor.js";
export type { Areas } from "./update/areas.js";
export type { UpdateReport } from "./update/report.js";

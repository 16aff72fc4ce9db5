export { ProfilingBlockDevice } from "./adapters/profiling.js";
export { SlicingBlockDevice } from "./adapters/slicing.js";
export { BlockDeviceError, type BlockDeviceErrorCode } from "./error.js";
export { type Extent, FlashBlockDevice } from "./flash.js";
export type { Geometry } from "./geometry.js";
export { HeapBlockDevice, type HeapOptions } from "./heap.js";

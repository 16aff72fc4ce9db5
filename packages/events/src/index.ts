export { EventsError, type EventsErrorCode } from "./error.js";
export type { PreallocatedEvent, PreallocatedEventOptions } from "./preallocated-event.js";
export { EventQueue, type EventQueueOptions } from "./queue.js";
export type { QueuedCall } from "./queued-call.js";

export type { Statistics } from "./counters.js";
export { StackError, type StackErrorCode } from "./error.js";
export type { EthernetOptions } from "./iface/ethernet.js";
export type { PointToPointOptions } from "./iface/point-to-point.js";
export type { Ipv6Support } from "./ip/version.js";
export type { PoolSizes } from "./limits.js";
export { type FreePools, IpStack, type IpStackOptions } from "./stack.js";

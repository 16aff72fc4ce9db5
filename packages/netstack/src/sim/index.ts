export type { SimulatedEmac } from "./emac.js";
export { type Faults, SimulatedNetwork, type SimulatedNetworkOptions } from "./network.js";

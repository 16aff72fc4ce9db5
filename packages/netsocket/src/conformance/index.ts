export type { SocketRig } from "./rig.js";
export { socketSuite, tlsSuite } from "./socket-suite.js";
export { type KnownNetwork, type WifiRig, wifiSuite } from "./wifi.js";

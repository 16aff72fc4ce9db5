export type { SocketRig } from "./rig.js";
export { socketSuite } from "./socket-suite.js";

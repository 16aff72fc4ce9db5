export { type TransportRig, transportSuite } from "./transport.js";

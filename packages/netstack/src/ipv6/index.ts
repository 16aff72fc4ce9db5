export { ipv6 } from "./layer.js";

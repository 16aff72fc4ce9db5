// A peer from npm, which is written for Node.
import { needHost } from "./outcome.js";

export default { encodeMessage: needHost };

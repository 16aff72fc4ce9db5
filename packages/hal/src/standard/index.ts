export { standardClock } from "./clock.js";
export { standardDispatcher } from "./dispatcher.js";

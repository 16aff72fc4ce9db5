export { createHostBoard } from "./board.js";
export { MemoryPin } from "./memory-pin.js";

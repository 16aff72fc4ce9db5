export { createBoard as createMps2An386 } from "./board.js";

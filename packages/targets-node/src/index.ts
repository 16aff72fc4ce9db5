export { createHostBoard } from "./board.js";

import { level } from "./absent.js"; // refused: absent.js

console.log(level);

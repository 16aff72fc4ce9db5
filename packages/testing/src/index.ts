export { assertBetween, assertElements, assertEqual, assertThrows } from "./assert.js";
export { collectResults, skip, type TestBody, type TestResult } from "./cases.js";
export { test } from "./standalone.js";

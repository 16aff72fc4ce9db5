export { assertBetween, assertElements, assertEqual, assertThrows } from "./assert.js";
export { collectResults, skip, type TestBody, type TestResult } from "./cases.js";
export { receiveFromHost, sendToHost } from "./host.js";
export { test } from "./standalone.js";

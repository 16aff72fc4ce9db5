// What Node imports in place of index.ts.
import { test as vitestTest } from "vitest";
import { collect, Skip, type TestBody } from "./cases.js";

export { assertBetween, assertElements, assertEqual, assertThrows } from "./assert.js";
export { collectResults, skip } from "./cases.js";
export { receiveFromHost, sendToHost } from "./host.js";

export function test(name: string, body: TestBody): void {
  if (collect(name, body)) return;
  vitestTest(name, async (context) => {
    try {
      await body();
    } catch (error) {
      if (error instanceof Skip) context.skip(error.message);
      throw error;
    }
  });
}

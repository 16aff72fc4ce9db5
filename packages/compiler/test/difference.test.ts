import { expect, test } from "vitest";
import { difference } from "./harness/difference.js";
import { programNamed } from "./harness/programs.js";

const plain = programNamed("plain.ts");
const uncaught = programNamed("uncaught-error.ts");
const run = (stdout, status = 0, stderr = "") => ({ stdout, status, stderr });

test("accepts an equal run", () => {
  expect(difference(plain, run("a\n"), run("a\n"))).toBeUndefined();
});

test.for([
  ["a changed line", run("a\n-0\n"), 'line 2: expected "0\\n", got "-0\\n"'],
  ["a missing line", run("a\n"), 'line 2: expected "0\\n", got the end'],
  ["an extra line", run("a\n0\n\n"), 'line 3: expected the end, got "\\n"'],
  ["a missing line end", run("a\n0"), 'line 2: expected "0\\n", got "0"'],
  ["another status", run("a\n0\n", "SIGSEGV"), "status: SIGSEGV, not 0"],
])("names %s", ([, actual, message]) => {
  expect(difference(plain, run("a\n0\n"), actual)).toBe(message);
});

test("wants a report right after Node's output when an error is uncaught", () => {
  const expected = run("a\n", 1);
  expect(difference(uncaught, expected, run("a\nUncaught Error: b\n", 1))).toBeUndefined();
  expect(difference(uncaught, expected, run("a\n", 1))).toContain("line 2");
  expect(difference(uncaught, expected, run("a\nb\nUncaught Error\n", 1))).toContain("line 2");
});

test("does not take a sanitizer's status 1 for that of an uncaught error", () => {
  const actual = run("a\nUncaught Error\n", 1, "heap.c:1:2: runtime error: signed integer overflow\n");
  expect(difference(uncaught, run("a\n", 1), actual)).toContain("signed integer overflow");
});

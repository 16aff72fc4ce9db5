import {
  assertBetween,
  assertElements,
  assertEqual,
  assertThrows,
  collectResults,
  skip,
  test,
} from "@solder-os/testing";

test("each assertion can fail, and says why", async () => {
  const results = await collectResults(() => {
    test("", () => assertEqual(1, 2, "sum"));
    test("", () => assertBetween(Number.NaN, 0, 1));
    test("", () => assertElements(Uint8Array.of(1, 2), [1, 3]));
    test("", () => assertElements([1], [1, 3]));
    test("", () => assertThrows(() => {}, "oops"));
    test("", async () => skip("later"));
  });
  const report = results.map(({ outcome, message }) => `${outcome} ${message}`).join("\n");
  const expected = [
    "failed sum: expected 2, but got 1",
    "failed value: expected 0 to 1, but got NaN",
    "failed array[1]: expected 3, but got 2",
    "failed length of array: expected 2, but got 1",
    'failed error: expected "oops", but got none',
    "skipped later",
  ];
  if (report !== expected.join("\n")) throw new Error(report);
});

export class AssertionError extends Error {
  override readonly name = "AssertionError";
}

type Scalar = number | string | boolean | undefined;

function fail(what: string, expected: string, actual: string): never {
  throw new AssertionError(`${what}: expected ${expected}, but got ${actual}`);
}

/** `what` names the value in the report, since firmware has no stack traces. */
export function assertEqual(actual: Scalar, expected: Scalar, what = "value"): void {
  if (actual !== expected) fail(what, `${expected}`, `${actual}`);
}

/** Both bounds are included. */
export function assertBetween(actual: number, lowest: number, highest: number, what = "value"): void {
  if (!(actual >= lowest && actual <= highest)) fail(what, `${lowest} to ${highest}`, `${actual}`);
}

/** Compares arrays or typed arrays, element by element. */
export function assertElements(actual: ArrayLike<Scalar>, expected: ArrayLike<Scalar>, what = "array"): void {
  for (let index = 0; index < actual.length && index < expected.length; index++) {
    if (actual[index] !== expected[index])
      fail(`${what}[${index}]`, `${expected[index]}`, `${actual[index]}`);
  }
  assertEqual(actual.length, expected.length, `length of ${what}`);
}

/** The action must throw an error whose message holds the text. */
export function assertThrows(action: () => unknown, text: string): void {
  try {
    action();
  } catch (error) {
    if (error instanceof Error && error.message.includes(text)) return;
    fail("error", `"${text}"`, `"${error}"`);
  }
  fail("error", `"${text}"`, "none");
}

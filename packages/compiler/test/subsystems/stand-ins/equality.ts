/** Stands in an expected value for all that it accepts. */
export class Pattern {
  constructor(readonly accepts) {}
}

const isObject = (value) => typeof value === "object" && value !== null;
const isList = (value) => Array.isArray(value) || ArrayBuffer.isView(value);

function listsMatch(actual, expected, isPartial) {
  if (!isList(actual) || Array.isArray(actual) !== Array.isArray(expected)) return false;
  if (actual.length !== expected.length) return false;
  for (let at = 0; at < expected.length; at++)
    if (!matches(actual[at], expected[at], isPartial)) return false;
  return true;
}

/** As `toEqual` compares, or with `isPartial` as `toMatchObject` does. */
export function matches(actual, expected, isPartial = false) {
  if (expected instanceof Pattern) return expected.accepts(actual);
  if (Object.is(actual, expected)) return true;
  if (!isObject(actual) || !isObject(expected)) return false;
  if (isList(expected)) return listsMatch(actual, expected, isPartial);
  if (expected instanceof Set || expected instanceof Map) {
    const entries = [...actual];
    return (
      entries.length === expected.size &&
      [...expected].every((one) => entries.some((other) => matches(other, one)))
    );
  }
  if (expected instanceof Error && actual.message !== expected.message) return false;
  const keys = isPartial ? Object.keys(expected) : [...Object.keys(expected), ...Object.keys(actual)];
  return (
    (isPartial || !isList(actual)) && keys.every((key) => matches(actual[key], expected[key], isPartial))
  );
}

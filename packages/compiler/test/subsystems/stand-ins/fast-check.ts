// As much of fast-check as the subsystems' tests use. It draws from a seed, and does not shrink.

let state = 1;

function between(min, max) {
  state = (state * 48_271) % 2_147_483_647;
  return min + Math.floor((state / 2_147_483_647) * (max - min + 1));
}

class Arbitrary {
  constructor(readonly draw) {}

  map(change) {
    return new Arbitrary(() => change(this.draw()));
  }

  chain(next) {
    return new Arbitrary(() => next(this.draw()).draw());
  }

  filter(accepts) {
    return new Arbitrary(() => {
      for (;;) {
        const value = this.draw();
        if (accepts(value)) return value;
      }
    });
  }
}

class Discarded {}

const integer = ({ min = -(2 ** 31), max = 2 ** 31 - 1 } = {}) => new Arbitrary(() => between(min, max));
const constantFrom = (...values) => new Arbitrary(() => values[between(0, values.length - 1)]);
const tuple = (...parts) => new Arbitrary(() => parts.map((part) => part.draw()));

function oneof(...choices) {
  const lots = choices.flatMap((choice) =>
    choice.weight ? Array(choice.weight).fill(choice.arbitrary) : [choice],
  );
  return constantFrom(...lots).chain((choice) => choice);
}

function array(element, { minLength = 0, maxLength = minLength + 10 } = {}) {
  return new Arbitrary(() => Array.from({ length: between(minLength, maxLength) }, () => element.draw()));
}

/** ASCII, two and three bytes of UTF-8, and beyond U+FFFF. */
const CODE_POINTS = [
  [0, 0x7f],
  [0x80, 0x7ff],
  [0x800, 0xd7ff],
  [0x10000, 0x10ffff],
];
const characterIn = (ranges) =>
  constantFrom(...ranges)
    .chain(([min, max]) => integer({ min, max }))
    .map((point) => String.fromCodePoint(point));
const UNITS = {
  ascii: characterIn([[0x20, 0x7e]]),
  grapheme: characterIn([
    [0x20, 0x7e],
    [0xa1, 0x17f],
    [0x4e00, 0x9fff],
    [0x1f600, 0x1f64f],
  ]),
  binary: characterIn(CODE_POINTS),
};

function string({ unit = "ascii", minLength = 0, maxLength = minLength + 10 } = {}) {
  const units = array(typeof unit === "string" ? UNITS[unit] : unit, { minLength, maxLength });
  return units.map((parts) => parts.join(""));
}

/** Takes only patterns of single characters and classes, each with an optional `{min,max}`. */
function stringMatching({ source }) {
  const ascii = Array.from({ length: 95 }, (_, index) => String.fromCharCode(0x20 + index));
  const parts = [
    ...source
      .slice(1, -1)
      .replaceAll("]*", "]{0,20}")
      .matchAll(/(\[[^\]]+\]|\\?.)(?:\{(\d+),?(\d*)\})?/g),
  ].map(([, atom, min = "1", max]) => {
    const unit = constantFrom(...ascii.filter((character) => new RegExp(atom).test(character)));
    return string({ unit, minLength: Number(min), maxLength: Number(max || min) });
  });
  return tuple(...parts).map((texts) => texts.join(""));
}

function failUnless(verdict, run) {
  if (verdict === false) throw new Error(`the property fails in run ${run}`);
}

function checkAll({ inputs, check }, numRuns) {
  for (let run = 0; run < numRuns; run++) {
    try {
      failUnless(check(...inputs.draw()), run);
    } catch (error) {
      if (!(error instanceof Discarded)) throw error;
    }
  }
}

async function checkAllInTurn({ inputs, check }, numRuns) {
  for (let run = 0; run < numRuns; run++) failUnless(await check(...inputs.draw()), run);
}

const property = (...parts) => ({
  inputs: tuple(...parts.slice(0, -1)),
  check: parts.at(-1),
  isAsync: false,
});

export default {
  string,
  stringMatching,
  uuid: () => stringMatching(/^[0-9a-f]{8}-[0-9a-f]{4}-4[0-9a-f]{3}-8[0-9a-f]{3}-[0-9a-f]{12}$/),
  uniqueArray: (element, lengths) => array(element, lengths).map((values) => [...new Set(values)]),
  integer,
  constantFrom,
  tuple,
  array,
  nat: (max = 2 ** 31 - 1) => integer(typeof max === "number" ? { min: 0, max } : { min: 0, ...max }),
  boolean: () => constantFrom(false, true),
  constant: (value) => constantFrom(value),
  oneof,
  option: (some, options = {}) =>
    oneof({ arbitrary: some, weight: 4 }, constantFrom("nil" in options ? options.nil : null)),
  subarray: (values) => new Arbitrary(() => values.filter(() => between(0, 1) === 1)),
  uint8Array: (lengths) =>
    array(integer({ min: 0, max: 255 }), lengths).map((bytes) => Uint8Array.from(bytes)),
  record: (fields) =>
    new Arbitrary(() => Object.fromEntries(Object.keys(fields).map((key) => [key, fields[key].draw()]))),
  pre(holds) {
    if (!holds) throw new Discarded();
  },
  property,
  asyncProperty: (...parts) => ({ ...property(...parts), isAsync: true }),
  assert(claim, { seed = 1, numRuns = 100 } = {}) {
    state = seed + 12_345;
    return claim.isAsync ? checkAllInTurn(claim, numRuns) : checkAll(claim, numRuns);
  },
};

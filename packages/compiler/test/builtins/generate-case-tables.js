// Rewrites the case tables from the Unicode data of the Node that runs this script.
import { writeFileSync } from "node:fs";

const POINTS = Array.from({ length: 0x110000 }, (_, point) => point);
const UNITS_PER_LINE = 18;

function mappings(method) {
  return POINTS.map((point) => ({
    point,
    targets: Array.from(String.fromCodePoint(point)[method](), (letter) => letter.codePointAt(0)),
  })).filter(({ point, targets }) => targets.length > 1 || targets[0] !== point);
}

/** Maps each letter to one member of the class that the flags `iu` take it to be in. */
function foldings() {
  const letters = POINTS.map((point) => String.fromCodePoint(point)).filter((letter) =>
    /\p{CWCM}/u.test(letter),
  );
  const all = letters.join("");
  return letters.flatMap((letter) => {
    const members = all.match(new RegExp(letter, "giu"));
    const target = members.find((member) => member === members[0].toLowerCase()) ?? members[0];
    return target === letter ? [] : { point: letter.codePointAt(0), targets: [target.codePointAt(0)] };
  });
}

function runs(mapped) {
  const found = [];
  for (const { point, targets } of mapped) {
    if (targets.length > 1) continue;
    const run = found.at(-1);
    const step = run && point - run.last;
    const continues = run && targets[0] - point === run.target - run.first && step <= 2;
    if (continues && (run.step ?? step) === step) Object.assign(run, { last: point, step });
    else found.push({ first: point, last: point, target: targets[0] });
  }
  return found.flatMap(({ first, last, target, step }) => {
    if (first >> 16 !== target >> 16 || last > 0x1ffff) throw new Error(`a run cannot hold point ${first}`);
    const shape = ((last - first) << 2) | ((first >> 16) << 1) | (step === 2 ? 1 : 0);
    return [first & 0xffff, shape, target & 0xffff];
  });
}

function expansions(method) {
  return mappings(method)
    .filter(({ targets }) => targets.length > 1)
    .flatMap(({ point, targets }) => [point, targets[0], targets[1], targets[2] ?? 0]);
}

function spans(property) {
  const lengths = [];
  let start = 0;
  for (const point of POINTS) {
    const isInside = lengths.length % 2 === 1;
    if (property.test(String.fromCodePoint(point)) === isInside) continue;
    for (; point - start > 0xffff; start += 0xffff) lengths.push(0xffff, 0);
    lengths.push(point - start);
    start = point;
  }
  return lengths;
}

function constant(name, units) {
  const escapes = units.map((unit) => `\\u${unit.toString(16).padStart(4, "0")}`);
  const lines = [];
  for (let at = 0; at < escapes.length; at += UNITS_PER_LINE) {
    lines.push(escapes.slice(at, at + UNITS_PER_LINE).join(""));
  }
  return `export const ${name} =\n  "\\\n${lines.join("\\\n")}";`;
}

const source = `// Generated from Unicode ${process.versions.unicode} by test/builtins/generate-case-tables.js.

// A run is three units: its first point, its shape, and what that point maps to. The shape is the distance
// to its last point times 4, plus 2 in plane 1, plus 1 if it holds only every second point.
${constant("LOWER_RUNS", runs(mappings("toLowerCase")))}
${constant("UPPER_RUNS", runs(mappings("toUpperCase")))}
${constant("FOLD_RUNS", runs(foldings()))}

// A point, and the two or three that it becomes, padded with a zero.
${constant("UPPER_EXPANSIONS", expansions("toUpperCase"))}

// The lengths of spans from point 0 on, which lack and have the property by turns.
${constant("CASED", spans(/\p{Cased}/u))}
${constant("CASE_IGNORABLE", spans(/\p{Case_Ignorable}/u))}
`;
writeFileSync(new URL("../../builtins/shared/text/case-tables.ts", import.meta.url), source);

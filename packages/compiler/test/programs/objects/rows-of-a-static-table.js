// The rows of a top-level table are static objects, and behave as any others.
const UNITS = { ms: { scale: 1, name: "millisecond" }, s: { scale: 1000, name: "second" }, none: {} };
const counts = { seen: { total: 0 }, lost: { total: -1 } };

for (const key of ["ms", "s", "none", "h"]) console.log(UNITS[key]?.scale, UNITS[key]?.name);
const before = counts.seen;
for (const key of Object.keys(counts)) counts[key].total += 2;
counts.seen = { total: `${before.total}!` };
before.extra = [before.total];
console.log(counts, before, Object.isFrozen(Object.freeze(UNITS.s)), Object.isFrozen(UNITS.ms));
console.log(new WeakMap([[UNITS.ms, "kept"]]).get(UNITS.ms), new Set([UNITS.ms, UNITS.s, UNITS.ms]).size);

import { foreign } from "@solder-os/foreign";

const c = foreign("vendor.h", {
  scale: { args: ["bytes", "usize", "f32"], returns: "u32" },
  mix: { args: ["i8", "u8", "i16", "u16", "i32", "u32", "i64", "u64"], returns: "i64" },
  allOnes: { symbol: "all_ones", returns: "u64" },
  negate: { args: ["i8"], returns: "i8" },
  blend: { args: ["f32", "f64", "bool"], returns: "f64" },
  distance: { args: ["isize", "isize"], returns: "isize" },
  next_mode: { args: ["enum"], returns: "enum" },
  dot: { args: ["f32[]", "i16[]", "u32"], returns: "f32" },
  is_null: { args: ["const bytes"], returns: "bool" },
  greeting: { returns: "string" },
  after: { args: ["string", "u8"], returns: "string" },
  twice: { args: ["i32"], returns: "i32" },
  counter_new: { args: ["i32"], returns: "pointer" },
  counter_next: { args: ["pointer"], returns: "i32" },
  counter_free: { args: ["pointer"] },
  take_five: { args: ["usize*", "usize*"], returns: "bool" },
  not_found: { returns: "usize" },
  failure: { returns: "pointer" },
  is_failure: { args: ["pointer"], returns: "bool" },
  Label: { struct: "struct label", fields: { code: "string", rest: "string" } },
  LIMIT: { constant: "u32" },
  RATIO: { constant: "f32" },
  MODE_FAST: { constant: "enum" },
  calls: { constant: "i32" },
});
const { strlen } = foreign("string.h", { strlen: { args: ["string"], returns: "usize" } });

function attempt(action: () => unknown): void {
  try {
    action();
  } catch (error) {
    console.log(`${error}`);
  }
}

const bytes = Uint8Array.of(1, 10, 20, 30, 2);
console.log(c.scale(bytes.subarray(1), 3, 2.5), bytes.join(), c.calls);
console.log(`${c.mix(-1, 257, -300, 65_535, -70_000, 2 ** 32 - 1, -(2n ** 40n), 2n ** 63n)} ${c.allOnes()}`);
console.log(c.negate(-128), c.negate(5), c.distance(10, -5), c.next_mode(0), c.twice(21));
console.log(
  c.blend(0.5, 0.25, true),
  c.blend(0.5, 0.25, false),
  c.dot(Float32Array.of(0.5, 2), Int16Array.of(-4, 3), 2),
);
console.log(c.is_null(null), c.is_null(new Uint8Array(0)), c.is_null(bytes.subarray(5)));
console.log(c.greeting(), c.after("größe=µ", 61), c.after("none", 61), strlen("µ°"));
console.log(c.LIMIT, c.RATIO, c.MODE_FAST);
console.log(c.not_found(), c.is_failure(c.failure()));
const { code, rest } = c.Label.read(new TextEncoder().encode("enGB\0"));
console.log(code, rest);
const counter = c.counter_new(41);
console.log(c.counter_next(counter), c.counter_next(counter));
c.counter_free(counter);
c.counter_free(null);
attempt(() => c.scale(new Int8Array(1) as never, 1, 1));
attempt(() => strlen("a\0b"));
const sizes = Uint32Array.of(12, 0, 99);
console.log(
  c.take_five(sizes, sizes.subarray(1)),
  c.take_five(sizes, null),
  c.take_five(sizes, null),
  sizes.join(),
);
attempt(() => c.take_five(sizes.subarray(3), null));

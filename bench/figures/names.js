// What the checked-in figures are of. Paths are from the repository's root.
import { readdirSync } from "node:fs";

/** Each is a `.ts` file and its twin in C. */
export const KERNELS = readdirSync(new URL("../kernels", import.meta.url))
  .filter((file) => file.endsWith(".ts"))
  .map((file) => `bench/kernels/${file.replace(/\.ts$/, "")}`)
  .sort();
export const INTERRUPT = "bench/hal/interrupt";
export const PIN_WRITE = "bench/hal/pin-write";

export const LITTLEFS = "bench/programs/littlefs.ts";

/** @typedef {[entry: string, target: string]} Image */

/** @param {string} example */
export const entryOf = (example) => `examples/${example}/src/main.ts`;

export const SMALL_EXAMPLES = ["blinky", "hello"];
export const BOARDS = ["qemu-stm32f405", "nucleo-f446re", "microbit", "nrf52840-dk"];

/** @type {Image[]} */
export const SENSOR_NODES = [
  [entryOf("sensor-node"), "sensor-node"],
  [entryOf("sensor-node"), "qemu-sensor-node"],
];

/** @type {Image[]} */
export const NETWORK_APPS = [
  [entryOf("ethernet"), "mps2-an386"],
  ["packages/modem/test/apps/cellular.ts", "qemu-stm32f405"],
];

/** Each package from npm that is tested, what it does, and what it is written with. */
export const PACKAGES = [
  ["js-sha256 0.11.1", "SHA-256, SHA-224 and HMAC", "UMD, host tests, inheritance with `call`"],
  ["crc-32 1.2.2", "Checksum", "UMD, sloppy mode"],
  ["eventemitter3 5.0.4", "Event emitter", "Prototypes, `arguments`, `apply`, `__proto__`"],
  ["denque 2.1.0", "Queue", "Prototypes, `defineProperty`, `arguments`"],
  ["tiny-inflate 1.0.3", "Decompressor", "Constructors, sloppy mode"],
  ["kalmanjs 1.1.0", "Filter", "Babel's ES5 classes"],
  ["cbor-js 0.1.0", "Serialiser", "UMD"],
  ["base64-js 1.5.1", "Base64", "CommonJS, `typeof` tests"],
  ["ieee754 1.2.1", "Floats of any width", "CommonJS, sloppy mode"],
  ["ms 2.1.3", "Durations as text", "CommonJS, a RegExp"],
].map(([title, does, idioms]) => {
  const [name, version] = title.split(" ");
  return { name, version, does, idioms, entry: `packages/compiler/test/packages/${name}.mjs` };
});

/** `examples/blinky`, with one export of `@solder-os/board/system` each. */
export const SYSTEM_USES = {
  onFault: "bench/system/on-fault.ts",
  resetOnFault: "bench/system/reset-on-fault.ts",
  lastFault: "bench/system/last-fault.ts",
};

export const NDEF_DECODERS = "packages/ndef/bench/firmware-decode.ts";
export const NDEF_BASELINE = "packages/ndef/bench/firmware-baseline.ts";

export const COLLECTING = ["bench/pauses/swapping.ts", "bench/pauses/full-heap.ts"];

/** In the order in which `netstack`'s benchmark prints them. */
export const TRANSFERS = ["one copy", "TCP in short writes", "TCP in long writes"];

export const IMAGES = [
  ...SMALL_EXAMPLES.flatMap((example) => BOARDS.map((board) => [entryOf(example), board])),
  ...SENSOR_NODES,
  ...NETWORK_APPS,
  ...PACKAGES.map(({ entry }) => [entry, "mps2-an386"]),
  ...Object.values(SYSTEM_USES).map((entry) => [entry, "microbit"]),
  ...[NDEF_DECODERS, NDEF_BASELINE, LITTLEFS].map((entry) => [entry, "qemu-stm32f405"]),
];

/** @param {string} source */
export const instructionsOf = (source) => `instructions of ${source}`;

/**
 * @param {string} entry
 * @param {string} target
 */
export const flashOf = (entry, target) => `flash of ${entry} on ${target}`;

/** @param {string} entry */
export const staticRamOf = (entry) => `static RAM of ${entry} on microbit`;

/**
 * @param {"median" | "longest" | "masked"} kind
 * @param {string} entry
 */
export const pauseOf = (kind, entry) => `${kind} pause of ${entry}`;

/** @param {string} transfer */
export const perByteOf = (transfer) => `instructions a byte of ${transfer}`;

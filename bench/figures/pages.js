// The manual's figures. Each stands between `<!-- figures: NAME -->` and `<!-- /figures -->`.
import { basename } from "node:path";
import { code, grouped, table } from "./markdown.js";
import {
  BOARDS,
  COLLECTING,
  entryOf,
  flashOf,
  INTERRUPT,
  instructionsOf,
  KERNELS,
  LITTLEFS,
  NDEF_BASELINE,
  NDEF_DECODERS,
  NETWORK_APPS,
  PACKAGES,
  PIN_WRITE,
  pauseOf,
  perByteOf,
  SENSOR_NODES,
  SMALL_EXAMPLES,
  SYSTEM_USES,
  staticRamOf,
  TRANSFERS,
} from "./names.js";

export const PAGES = ["README.md", "docs/performance.md", "docs/packages.md", "docs/faults.md"];

const TRANSFER_TITLES = [
  "One copy by `Uint8Array.set`",
  "TCP, in writes of 1,460 bytes",
  "TCP, in writes that are longer than the buffer",
];

/** Each with our figure's name, and its peer. The peers are not in this repository: the manual says how they were measured. */
const PROGRAMS = /** @type {const} */ ([
  ["littlefs, in instructions", instructionsOf(LITTLEFS), "littlefs 2.11", 8_377_272],
  ["littlefs, in bytes of flash", flashOf(LITTLEFS, "qemu-stm32f405"), "littlefs 2.11", 14_672],
  ["`examples/ethernet`, in bytes of flash", flashOf(entryOf("ethernet"), "mps2-an386"), "lwIP 2.2", 34_688],
]);

/**
 * @param {Record<string, number>} figures
 * @returns {Record<string, string>}
 */
function passagesFor(figures) {
  /** @param {string} name */
  function figure(name) {
    if (name in figures) return figures[name];
    throw new Error(`bench/figures.json lacks the ${name}. Run "npm run figures".`);
  }
  /** @param {string} stem */
  const countsOf = (stem) => [figure(instructionsOf(`${stem}.ts`)), figure(instructionsOf(`${stem}.c`))];
  /** @param {string} stem */
  const ratioOf = (stem) => countsOf(stem)[0] / countsOf(stem)[1];
  /** @param {string} stem */
  const comparison = (stem) => [...countsOf(stem).map(grouped), ratioOf(stem).toFixed(2)];
  /** @type {(entry: string, target: string) => string} */
  const flash = (entry, target) => grouped(figure(flashOf(entry, target)));
  /** @param {import("./names.js").Image[]} images */
  const sizes = (images) =>
    table(
      [
        [`${code("solder build")} of`, "Target", "Bytes of flash"],
        ...images.map(([entry, target]) => [code(entry), code(target), flash(entry, target)]),
      ],
      2,
    );
  /** @type {(entry: string, base: string, target: string) => string} */
  const addedFlash = (entry, base, target) =>
    grouped(figure(flashOf(entry, target)) - figure(flashOf(base, target)));
  /** @param {string} entry */
  const addedRam = (entry) => grouped(figure(staticRamOf(entry)) - figure(staticRamOf(entryOf("blinky"))));
  /** @param {string} entry */
  const pauses = (entry) =>
    [pauseOf("median", entry), pauseOf("longest", entry), pauseOf("masked", entry)].map(figure).map(grouped);
  const perByte = () => TRANSFERS.map((name) => figure(perByteOf(name)));

  const product = KERNELS.reduce((total, kernel) => total * ratioOf(kernel), 1);
  const mean = (product ** (1 / KERNELS.length)).toFixed(2);
  return {
    mean,
    interrupt: grouped(figure(instructionsOf(`${INTERRUPT}.ts`))),
    programs: table(
      [
        ["Program, on a Cortex-M4", "Peer in C", "Solder", "The peer", "Ratio"],
        ...PROGRAMS.map(([title, name, peer, theirs]) => [
          title,
          peer,
          ...[figure(name), theirs].map(grouped),
          (figure(name) / theirs).toFixed(2),
        ]),
      ],
      2,
    ),
    blinky: flash(entryOf("blinky"), "qemu-stm32f405"),
    kernels: table([
      ["Kernel", "TypeScript", "C", "Ratio"],
      ...KERNELS.map((kernel) => [code(basename(kernel)), ...comparison(kernel)]),
      ["Geometric mean", "", "", `**${mean}**`],
    ]),
    hal: table([
      ["Instructions on the STM32F405", "TypeScript", "C", "Ratio"],
      [
        "From an interrupt's vector to the end of its handler's first statement",
        grouped(figure(instructionsOf(`${INTERRUPT}.ts`))),
        "",
        "",
      ],
      [`A turn of a loop of ${code("DigitalOut.write")}`, ...comparison(PIN_WRITE)],
    ]),
    examples: table([
      ["Example", ...BOARDS.map(code)],
      ...SMALL_EXAMPLES.map((name) => [code(name), ...BOARDS.map((board) => flash(entryOf(name), board))]),
    ]),
    "sensor-node": sizes(SENSOR_NODES),
    network: sizes(NETWORK_APPS),
    ndef: addedFlash(NDEF_DECODERS, NDEF_BASELINE, "qemu-stm32f405"),
    pauses: table([
      ["Program", "Median collection", "Longest", "Interrupts masked"],
      [code("examples/hello"), "None", "None", grouped(figure(pauseOf("masked", entryOf("hello"))))],
      ...COLLECTING.map((entry) => [`[${code(basename(entry))}](../${entry})`, ...pauses(entry)]),
    ]),
    transfers: table([
      ["Work", "Instructions a byte", "Ratio"],
      ...perByte().map((cost, index, [copy]) => [
        TRANSFER_TITLES[index],
        cost.toFixed(1),
        (cost / copy).toFixed(0),
      ]),
    ]),
    packages: table(
      [
        ["Package", "Does", "Written with", "Flash (bytes)"],
        ...PACKAGES.map(({ name, version, does, idioms, entry }) => [
          `${code(name)} ${version}`,
          does,
          idioms,
          flash(entry, "mps2-an386"),
        ]),
      ],
      3,
    ),
    system: table([
      ["Export", "Flash, in bytes", "RAM, in bytes"],
      ...Object.entries(SYSTEM_USES).map(([name, entry]) => [
        code(name),
        addedFlash(entry, entryOf("blinky"), "microbit"),
        addedRam(entry),
      ]),
    ]),
  };
}

/**
 * @param {string} page
 * @param {Record<string, number>} figures
 */
export function withFigures(page, figures) {
  const passages = passagesFor(figures);
  return page.replace(/(<!-- figures: (\S+) -->).*?(?=<!-- \/figures -->)/gs, (_, opening, name) => {
    if (Object.hasOwn(passages, name)) return opening + passages[name];
    throw new Error(`no figures are named "${name}". There are: ${Object.keys(passages).join(", ")}`);
  });
}

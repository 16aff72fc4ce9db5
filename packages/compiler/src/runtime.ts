import { join } from "node:path";
import { fileURLToPath } from "node:url";

export type Platform = "cortex-m" | "host";

/** What gcc needs besides the generated C file. */
export interface Runtime {
  sources: string[];
  flags: string[];
  /** To go last on the command line. */
  libraries: string[];
}

export interface RuntimeOptions {
  /**
   * For tests on a chip: every nth allocation collects, moves all that it can, and overwrites what was freed.
   * The number doubles after each 600 million instructions or so of that, so that a long program ends.
   */
  collectorStress?: number;
  /** As for `compile`. The firmware then reports to an emulator, through semihosting. */
  heapProfile?: boolean;
}

export const packageFolder: string = fileURLToPath(new URL("..", import.meta.url));

const modules = [
  "value",
  "heap",
  "number",
  "small-arithmetic",
  "text",
  "format",
  "array",
  "table",
  "report",
  "foreign",
];
const collector = [
  "objects",
  "roots",
  "mark",
  "weak",
  "slide",
  "evacuate",
  "collect",
  "apart",
  "enlarge",
  "stress",
  "profile",
];

const commonFlags = [
  "-std=gnu11",
  "-g",
  // Following the generated variables through registers takes a quarter of gcc's time, and their names mean nothing.
  "-fno-var-tracking",
  "-fno-strict-aliasing",
  "-fno-math-errno",
  "-ffp-contract=off",
  "-ffunction-sections",
  "-fdata-sections",
  "-Wl,--gc-sections",
];

const platformFlags: Record<Platform, string[]> = {
  "cortex-m": [
    "-Os",
    // An IT block spends a cycle on each instruction of the side that it skips, and a bounds check nearly always passes.
    "-fno-if-conversion2",
    // Even at -Os, this makes a large program 1% larger.
    "-fno-partial-inlining",
    // A function that is inlined takes its stack on all the paths of its caller.
    "-fconserve-stack",
    // gcc would turn a loop into newlib-nano's memmove or memset, which go byte by byte.
    "-fno-tree-loop-distribute-patterns",
    // It holds the list of roots.
    "-ffixed-r9",
    "-nostartfiles",
    "--specs=nano.specs",
  ],
  host: ["-O1"],
};

function definitionsFor({ collectorStress = 0, heapProfile }: RuntimeOptions): string[] {
  if (!Number.isInteger(collectorStress) || collectorStress < 0 || collectorStress >= 2 ** 31)
    throw new RangeError(`collectorStress must be a count of allocations, but got ${collectorStress}`);
  return [
    ...(collectorStress > 0 ? [`-DSO_STRESS_PERIOD=${collectorStress}`] : []),
    ...(heapProfile ? ["-DSO_PROFILE"] : []),
  ];
}

export function runtimeFor(platform: Platform, options: RuntimeOptions = {}): Runtime {
  const folder = join(packageFolder, "runtime");
  const names = [...modules, platform, ...collector.map((name) => join("collector", name))];
  return {
    sources: names.map((name) => join(folder, `${name}.c`)),
    flags: [...commonFlags, ...platformFlags[platform], ...definitionsFor(options), "-iquote", folder],
    libraries: [...(platform === "cortex-m" ? [join(folder, "defaults.ld")] : []), "-lm"],
  };
}

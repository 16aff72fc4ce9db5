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

export const packageFolder: string = fileURLToPath(new URL("..", import.meta.url));

const modules = ["value", "heap", "number", "text", "array", "table", "report"];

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
  // An IT block spends a cycle on each instruction of the side that it skips, and a bounds check nearly always passes.
  "cortex-m": ["-Os", "-fno-if-conversion2", "-nostartfiles", "--specs=nano.specs"],
  host: ["-O1"],
};

export function runtimeFor(platform: Platform): Runtime {
  const folder = join(packageFolder, "runtime");
  return {
    sources: [...modules, platform].map((name) => join(folder, `${name}.c`)),
    flags: [...commonFlags, ...platformFlags[platform], "-iquote", folder],
    libraries: ["-lm"],
  };
}

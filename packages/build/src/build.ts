import { constants, existsSync } from "node:fs";
import { access, mkdir, realpath, rm, stat, writeFile } from "node:fs/promises";
import { dirname, join, resolve } from "node:path";
import type { Compilation, CompileOptions, Cost } from "@solder-os/compiler";
import { cacheFolder } from "@solder-os/foreign/tools";
import type { Plugin } from "esbuild";
import { useBoardModule } from "./board-defaults.js";
import { bundlerPlugins } from "./bundler-plugins.js";
import { configure } from "./config/configure.js";
import type { Places } from "./config/constants.js";
import { BuildError, messageOf } from "./error.js";
import { formatErrorTexts, tableFileOf } from "./error-texts/table.js";
import { FirmwareCache } from "./firmware/cache.js";
import { ELF_FILE, FLASH_FILE, IMAGE_FILES } from "./firmware/images.js";
import { type Layout, needsBootloader } from "./firmware/layout.js";
import { type MadeFirmware, makeFirmware, type Program } from "./firmware/make.js";
import type { MemoryUse } from "./firmware/memory-use.js";
import { PARTS_FOLDER } from "./firmware/parts.js";
import { type StackUse, stackWarning } from "./firmware/stack-use.js";
import { NodeTables } from "./foreign/in-node.js";
import { generatedFilesOf } from "./generated-modules.js";
import { Check } from "./mistakes/check.js";
import { bundleForNode, mainAfter, type SimOptions, simulationMain } from "./node-bundle.js";
import { planImage } from "./plan-image.js";
import { resetOnFaultModule } from "./system-module.js";
import type { Target } from "./targets/target.js";
import { printWarning } from "./terminal.js";
import { makeUpdatable, UPDATE_FILES } from "./update/factory.js";
import { modelBootModule } from "./update/modules.js";
import { reportUpdate, type UpdateReport } from "./update/report.js";
import type { Update } from "./update/section.js";

export interface BuildOptions {
  /** The app's main file. */
  readonly entry: string;
  /** A name that `listTargets` gives for the entry's folder. */
  readonly target: string;
  /** The folder to write to, which is made if need be. Defaults to `build/TARGET`. */
  readonly out?: string;
  /** Builds for the board's model in Node, in place of firmware. */
  readonly sim?: SimOptions;
  readonly optimizations?: CompileOptions["optimizations"];
  /** With `false`, neither reads nor writes the cache of builds. */
  readonly cache?: boolean;
  /** Looks for type errors and other mistakes. `target.mistakes` says whether they are warnings, errors, or not looked for. */
  readonly check?: boolean;
  /** Fills the app's `costs`. Such a build does not use the cache. */
  readonly explain?: boolean;
  /** For firmware in QEMU: lets `run` tell which lines made the live objects. Such a build does not use the cache. */
  readonly heapProfile?: boolean;
  /** For firmware: leaves the texts of errors in `firmware.errors.json`. Defaults to `target.stripErrorTexts`. */
  readonly stripErrorTexts?: boolean;
  /** For tests of firmware: every nth allocation collects, moves all that it can, and overwrites what was freed. */
  readonly collectorStress?: number;
  /** Is told of each long step as it starts. */
  readonly onStep?: (step: string) => void;
  /** Is given the time that each phase of a build of firmware took. */
  readonly onPhase?: CompileOptions["onPhase"];
  /** Defaults to writing the warning to standard error. */
  readonly onWarning?: (warning: string) => void;
  /** Is told of each file on which the build depends, or would if it existed, before it is read. */
  readonly onInput?: (file: string) => void;
}

export interface App {
  /** As configured: its `flash`, `ram` and `stackSize` are the app's. */
  readonly target: Target;
  /** The absolute path of `firmware.elf`, or of `app.mjs` for Node. */
  readonly file: string;
  /** Whether `file` is an `app.mjs` that holds the board's model. */
  readonly simulated?: boolean;
  /** For firmware. */
  readonly memory?: MemoryUse;
  /** For firmware. */
  readonly stackUse?: StackUse;
  /** For firmware that was built with `explain`. */
  readonly costs?: readonly Cost[];
  /** For firmware that was built with `heapProfile`. */
  readonly allocatingLines?: Compilation["allocatingLines"];
  /** Whether the image starts only on a chip that already holds its bootloader. */
  readonly needsBootloader?: boolean;
  /**
   * For an image with a bootloader: all of flash, for QEMU to load in place of `file`. QEMU starts flash as zeros,
   * which a bootloader such as Nordic's MBR takes for an update in progress.
   */
  readonly emulatorFile?: string;
  /** For firmware whose configuration has an `update` section. */
  readonly update?: UpdateReport;
}

async function findEntry(path: string): Promise<string> {
  const found = await stat(path).catch(() => undefined);
  if (found?.isFile()) return realpath(path);
  const problem = found ? "is not a file" : "does not exist";
  throw new BuildError(
    "BAD_ENTRY",
    `${JSON.stringify(path)} ${problem}. Give the app's main file, such as src/main.ts.`,
  );
}

async function writingTo(folder: string, action: () => Promise<void>): Promise<void> {
  try {
    await action();
  } catch (error) {
    throw new BuildError(
      "CANNOT_WRITE",
      `cannot write to ${folder}: ${messageOf(error)}. Choose another with --out.`,
    );
  }
}

function checkModule(target: Target): void {
  const { name, module } = target;
  if (module === undefined || existsSync(module) || generatedFilesOf(target).has(module)) return;
  const advice = 'Build or reinstall its package, or correct its "module".';
  throw new BuildError("BAD_TARGET", `${name} needs ${module}, which does not exist. ${advice}`);
}

interface FirmwarePlan {
  readonly layout: Layout;
  readonly update: Update | undefined;
  readonly bootloaderPlugins: Plugin[];
}

async function buildFirmware(
  program: Program & { plugins: Plugin[] },
  { layout: planned, update, bootloaderPlugins }: FirmwarePlan,
  folder: string,
  check: Check | undefined,
  {
    cache = true,
    explain = false,
    onStep = () => {},
    onWarning = printWarning,
    onInput = () => {},
  }: BuildOptions,
): Promise<App> {
  const tableFile = tableFileOf(ELF_FILE);
  // If this build failed, an earlier one's images could be taken for its own.
  await writingTo(folder, async () => {
    for (const image of [...IMAGE_FILES, FLASH_FILE, tableFile, ...(update ? UPDATE_FILES : [])])
      await rm(join(folder, image), { force: true });
    await rm(join(folder, PARTS_FOLDER), { recursive: true, force: true });
  });
  const place = cache && !explain && !program.heapProfile ? cacheFolder() : undefined;
  const store = place === undefined ? undefined : new FirmwareCache(place);
  let findings: Pick<App, "costs" | "allocatingLines"> = {};
  const onCompiled = ({ allocatingLines, explain: costsOf }: Compilation): void => {
    findings = {
      ...(explain && { costs: costsOf() }),
      ...(allocatingLines && { allocatingLines }),
    };
  };
  const listeners = { onStep, onInput, onCompiled };
  const make = (what: Program, where: Layout): Promise<MadeFirmware> =>
    makeFirmware(what, where, store, listeners);
  const updatable = update && (await makeUpdatable(make, program, planned, update, bootloaderPlugins));
  const layout = updatable?.layout ?? planned;
  const { files, memory, ...firmware } = updatable ?? (await make(program, layout));
  await check?.report(firmware.failingCalls);
  for (const warning of firmware.warnings) onWarning(warning);
  const { stackUse } = firmware;
  const warning = stackWarning(stackUse, memory.stack);
  if (warning !== undefined) onWarning(warning);
  await writingTo(folder, async () => {
    for (const [name, bytes] of files) {
      await mkdir(dirname(join(folder, name)), { recursive: true });
      await writeFile(join(folder, name), bytes);
    }
    if (firmware.errorTexts) await writeFile(join(folder, tableFile), formatErrorTexts(firmware.errorTexts));
  });
  return {
    target: layout.target,
    file: join(folder, ELF_FILE),
    memory,
    stackUse,
    ...findings,
    emulatorFile: files.has(FLASH_FILE) ? join(folder, FLASH_FILE) : undefined,
    needsBootloader: needsBootloader(layout),
    ...(updatable && { update: reportUpdate(updatable, folder) }),
  };
}

/** Rejects with a `BuildError`, or with the compiler's `CompileError`. */
export async function build(options: BuildOptions): Promise<App> {
  const {
    sim,
    optimizations,
    heapProfile,
    collectorStress,
    onInput = () => {},
    onWarning = printWarning,
  } = options;
  onInput(resolve(options.entry));
  const entry = await findEntry(options.entry);
  const configuration = configure(options.target, dirname(entry), onInput);
  const { target, settings, warnings } = configuration;
  for (const warning of warnings) onWarning(warning);
  checkModule(target);
  const { layout, update, places } = planImage(configuration, onInput);
  if (heapProfile && (sim || layout === undefined)) {
    const advice = "Run it on a board that QEMU emulates, or use Node's own --heap-prof.";
    throw new BuildError(
      "CANNOT_RUN",
      `a profile of the heap needs firmware, and this app runs in Node. ${advice}`,
    );
  }
  const pluginsFor = (others: Places): Plugin[] =>
    bundlerPlugins(entry, configuration, { places: { ...places, ...others }, update, sim, onInput });
  // A model's bootloader needs no reset of its own.
  const plugins = pluginsFor(sim ? { handOver: undefined } : {});
  const startup = settings.get("target.resetOnFault").value ? [resetOnFaultModule(entry)] : [];
  const folder = resolve(options.out ?? join("build", target.name));
  await writingTo(folder, async () => {
    await mkdir(folder, { recursive: true });
    await access(folder, constants.W_OK);
  });

  const mistakes = options.check ? settings.get("target.mistakes").value : "ignore";
  const check =
    mistakes === "ignore"
      ? undefined
      : new Check({
          entry,
          target: options.target,
          cacheFolder: options.cache === false ? undefined : cacheFolder(),
          areErrors: mistakes === "error",
          onWarning,
          onInput,
        });

  const file = join(folder, "app.mjs");
  async function buildForNode(main: string | undefined): Promise<void> {
    const tables = new NodeTables(settings.plainValues);
    await bundleForNode(entry, file, [tables.plugin, ...plugins], main);
    await tables.compile(onInput);
    await check?.report().catch(async (error) => {
      await rm(file, { force: true });
      throw error;
    });
  }
  if (sim) {
    if (target.platform === "node" || target.model === undefined) {
      throw new BuildError(
        "CANNOT_RUN",
        `${target.name} has no model. Leave out --sim, or choose a board that "solder targets" lists with one.`,
      );
    }
    const before = [useBoardModule(entry), ...(update ? [modelBootModule(entry, update)] : []), ...startup];
    await buildForNode(simulationMain(entry, target, sim, before));
    return { target, file, simulated: true };
  }
  if (layout === undefined) {
    await buildForNode(mainAfter(startup, entry));
    return { target, file };
  }
  return buildFirmware(
    {
      entry,
      startup: [layout.target.module, ...startup],
      plugins,
      optimizations,
      heapProfile,
      collectorStress,
      optionValues: settings.plainValues,
      onPhase: options.onPhase,
      stripErrorTexts: options.stripErrorTexts ?? settings.get("target.stripErrorTexts").value === true,
    },
    { layout, update, bootloaderPlugins: pluginsFor({ appStart: undefined }) },
    folder,
    check,
    options,
  );
}

import {
  bundle,
  type Compilation,
  type CompileOptions,
  compileBundle,
  type ErrorTexts,
  type RuntimeOptions,
  runtimeFor,
} from "@solder-os/compiler";
import type { OptionValues } from "@solder-os/foreign/tools";
import { ForeignTables } from "../foreign/modules.js";
import { compileNative } from "../foreign/native-code.js";
import { installationFolder } from "../installation.js";
import type { OnInput } from "../targets/discovery.js";
import { runArmTool } from "../tools.js";
import type { FirmwareCache } from "./cache.js";
import { digest, fingerprints } from "./fingerprint.js";
import { runtimeObjects } from "./gcc.js";
import type { Layout } from "./layout.js";
import { type Firmware, link } from "./link.js";
import { filesToCompile } from "./parts.js";

/** A cached build warns as a fresh one does. */
export type MadeFirmware = Firmware & Omit<BuildEntry, "linkKey">;

interface BuildEntry {
  /** The key of the images, which is made from the generated C. */
  linkKey: string;
  warnings: readonly string[];
  failingCalls: Compilation["failingCalls"];
  errorTexts?: ErrorTexts;
}

export interface Program extends CompileOptions, RuntimeOptions {
  /** For its C. */
  readonly optionValues: OptionValues;
}

interface Listeners {
  onStep(step: string): void;
  onInput: OnInput;
  onCompiled(compilation: Compilation): void;
}

/** Compiles and links a program, unless the cache has the result. */
async function makeOnce(
  program: Program,
  layout: Layout,
  cache: FirmwareCache | undefined,
  { onStep, onInput, onCompiled }: Listeners,
): Promise<MadeFirmware> {
  // Finds out that the toolchain is missing before the slow part, not after.
  await runArmTool("gcc", ["--version"], installationFolder);
  const runtime = runtimeFor("cortex-m", program);
  const { onPhase } = program;
  const options = [program.optimizations, program.stripErrorTexts, program.heapBytes];
  const keys = cache && (await fingerprints(runtime, layout, options));
  const store = keys && { cache, key: keys.runtime };

  onStep("[1/2] Compiling TypeScript to C");
  const foreign = new ForeignTables();
  const bundled = await bundle({ ...program, plugins: [foreign.plugin, ...(program.plugins ?? [])] });
  const native = await compileNative(foreign, layout, {
    cacheFolder: cache?.folder,
    onInput,
    values: program.optionValues,
  });
  const nativeParts = [...(native?.files.values() ?? [])];
  // Whatever changes the program, such as a new file that an import now resolves to, also changes this key.
  const buildKey = keys && digest([keys.build, bundled.digest(), ...nativeParts]);
  const entry = buildKey === undefined ? undefined : await cache?.get<BuildEntry>(buildKey);
  const known = entry && (await cache?.get(entry.linkKey));
  if (entry && known) return { ...known, ...entry };

  // gcc compiles the runtime meanwhile, on another core. `link` reports it if that fails.
  void runtimeObjects(runtime, layout, store);
  const compilation = await compileBundle(bundled, program);
  onCompiled(compilation);
  onStep(`[2/2] Compiling and linking for ${layout.target.name}`);
  const warnings = compilation.warnings.map(({ message }) => message);
  const { errorTexts, failingCalls, hasCoroutines } = compilation;
  const findings = { warnings, failingCalls, errorTexts };
  const linked = {
    ...layout,
    hasCoroutines,
    interruptPriorities: Math.max(layout.interruptPriorities, compilation.interruptPriorities),
    usesFpu: native?.usesFpu ?? (layout.target.fpu && compilation.usesFloats),
  };
  if (cache === undefined || keys === undefined)
    return { ...(await link(compilation, runtime, linked, { native, onPhase })), ...findings };
  const linkKeys = linked.usesFpu ? await fingerprints(runtime, linked, options) : keys;

  // A change that leaves the C as it was, such as one to code that is never reached, needs no gcc.
  const linkKey = digest([
    linkKeys.link,
    String(linked.interruptPriorities),
    compilation.source,
    ...nativeParts,
    ...[...filesToCompile(compilation)].flat(),
  ]);
  let firmware = await cache.get(linkKey);
  if (firmware === undefined) {
    firmware = await link(compilation, runtime, linked, {
      store: { cache, key: linkKeys.runtime },
      native,
      onPhase,
    });
    await cache.set(linkKey, firmware);
  }
  if (buildKey !== undefined) await cache.set(buildKey, { linkKey, ...findings } satisfies BuildEntry);
  return { ...firmware, ...findings };
}

/** A board with this much RAM beside its stack is taken to leave this much for the heap. */
const AMPLE = { ramBytes: 14 * 1024, heapBytes: 4096 } as const;

/** The heap's size is known only after linking. So the compiler is told a likely one, and runs again if that was wrong. */
export async function makeFirmware(
  ...[program, layout, ...rest]: Parameters<typeof makeOnce>
): Promise<MadeFirmware> {
  const { ram, stackSize } = layout.target;
  if (ram.size - stackSize >= AMPLE.ramBytes) {
    const firmware = await makeOnce({ ...program, heapBytes: AMPLE.heapBytes }, layout, ...rest);
    if (firmware.memory.heap >= AMPLE.heapBytes) return firmware;
  }
  return makeOnce(program, layout, ...rest);
}

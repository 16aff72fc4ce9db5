import { readFile } from "node:fs/promises";
import { basename, join } from "node:path";
import type { Runtime } from "@solder-os/compiler";
import { inScratchFolder } from "../scratch-folder.js";
import { runArmTool } from "../tools.js";
import type { FirmwareCache } from "./cache.js";
import type { Layout } from "./layout.js";

/** By their file names. */
type Objects = ReadonlyMap<string, Uint8Array>;

export function machineFlags({ target, usesFpu }: Layout): string[] {
  const floats = usesFpu ? ["-mfpu=fpv4-sp-d16", "-mfloat-abi=hard"] : ["-mfloat-abi=soft"];
  return [`-mcpu=${target.core}`, "-mthumb", ...floats];
}

/** What it writes does not hold the folder's name. */
export async function runGcc(
  runtime: Runtime,
  layout: Layout,
  args: string[],
  folder: string,
): Promise<void> {
  const flags = [...machineFlags(layout), ...runtime.flags, `-fdebug-prefix-map=${folder}=.`];
  await runArmTool("gcc", [...flags, ...args], folder);
}

function compileRuntime(runtime: Runtime, layout: Layout): Promise<Objects> {
  return inScratchFolder(async (folder) => {
    if (runtime.sources.length > 0) await runGcc(runtime, layout, ["-c", ...runtime.sources], folder);
    const objects = new Map<string, Uint8Array>();
    for (const source of runtime.sources) {
      const name = `${basename(source, ".c")}.o`;
      objects.set(name, await readFile(join(folder, name)));
    }
    return objects;
  });
}

/** Where the runtime's objects are kept between processes. */
export interface ObjectStore {
  readonly cache: FirmwareCache;
  readonly key: string;
}

async function findOrCompile(runtime: Runtime, layout: Layout, store?: ObjectStore): Promise<Objects> {
  const found = await store?.cache.get<Objects>(store.key);
  if (found) return found;
  const objects = await compileRuntime(runtime, layout);
  await store?.cache.set(store.key, objects);
  return objects;
}

const compiled = new Map<string, Promise<Objects>>();

/** The runtime is the same for every program, so a process compiles it once for each core, with its FPU and without. */
export function runtimeObjects(runtime: Runtime, layout: Layout, store?: ObjectStore): Promise<Objects> {
  const key = JSON.stringify([runtime, machineFlags(layout), store?.cache.folder, store?.key]);
  let objects = compiled.get(key);
  if (objects === undefined) {
    objects = findOrCompile(runtime, layout, store);
    compiled.set(key, objects);
    objects.catch(() => compiled.delete(key));
  }
  return objects;
}

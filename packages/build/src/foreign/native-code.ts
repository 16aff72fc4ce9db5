import { readFile } from "node:fs/promises";
import { join } from "node:path";
import {
  C_FOLDER,
  Compiler,
  type Declarations,
  findManifest,
  isJob,
  type Job,
  type Manifest,
  type OptionValues,
  type Product,
  Products,
  withUsed,
} from "@solder-os/foreign/tools";
import { BuildError } from "../error.js";
import { machineFlags } from "../firmware/gcc.js";
import { allOf, onFreeCore } from "../firmware/jobs.js";
import type { Layout } from "../firmware/layout.js";
import { inScratchFolder } from "../scratch-folder.js";
import type { OnInput } from "../targets/discovery.js";
import { ARM_TOOLCHAIN, howToInstall, runArmTool } from "../tools.js";
import { asBuildError } from "./errors.js";
import type { ForeignTables } from "./modules.js";

/** A program's own C, compiled for its target. */
export interface NativeCode {
  /** The objects and then the static libraries, by names that tell them apart. The tables' come first. */
  readonly files: ReadonlyMap<string, Uint8Array>;
  /** Whether floats are passed in the FPU's registers, which all of an image must agree on. */
  readonly usesFpu: boolean;
}

interface NativeOptions {
  /** Undefined if there is none. */
  readonly cacheFolder: string | undefined;
  readonly onInput: OnInput;
  readonly values: OptionValues;
}

const FLAGS = ["-Os", "-ffunction-sections", "-fdata-sections", "--specs=nano.specs", "-DSOLDER_FIRMWARE"];
const DEFAULT_MALLOC_SHARE = 1 / 4;

/** A static library cannot be compiled again, so the image follows it. */
async function chooseFpu({ target }: Layout, libraries: readonly string[]): Promise<boolean> {
  const attributes = await Promise.all(
    libraries.map((library) => runArmTool("readelf", ["-A", library], C_FOLDER)),
  );
  const hard = libraries.find((_, index) => attributes[index].includes("Tag_ABI_VFP_args: VFP registers"));
  if (hard !== undefined && !target.fpu)
    throw new BuildError("BAD_CONFIG", `${hard} was built for an FPU, which ${target.name} lacks.`);
  return target.fpu === true && (hard !== undefined || libraries.length === 0);
}

function mallocBytesOf(manifests: readonly Manifest[], { target }: Layout): number {
  const declared = manifests.flatMap(({ mallocBytes }) => mallocBytes ?? []);
  const sum = declared.reduce((total, bytes) => total + bytes, 0);
  return declared.length > 0 ? sum : Math.floor((target.ram.size - target.stackSize) * DEFAULT_MALLOC_SHARE);
}

function openProducts(cacheFolder: string | undefined, scratch: string): Products {
  try {
    return new Products(cacheFolder === undefined ? scratch : join(cacheFolder, "native"));
  } catch {
    return new Products(scratch);
  }
}

async function make(planned: Product | Job): Promise<Product> {
  if (!isJob(planned)) return planned;
  const failure = await onFreeCore(() =>
    runArmTool("gcc", [...planned.args], C_FOLDER).then(
      () => undefined,
      (error: Error) => error.message.replace(/^.* failed:\n/, ""),
    ),
  );
  return planned.finish(failure);
}

async function compileTables(
  tables: readonly Declarations[],
  layout: Layout,
  { cacheFolder, onInput, values }: NativeOptions,
): Promise<NativeCode> {
  const owners = tables.map(({ file }) => findManifest(file, { core: layout.target.core, onInput, values }));
  const manifests = withUsed(owners.flatMap((owner) => owner ?? []));
  const libraries = manifests.flatMap((manifest) => manifest.libraries);
  const usesFpu = await chooseFpu(layout, libraries);
  const flags = [...machineFlags({ ...layout, usesFpu }), ...FLAGS];
  return inScratchFolder(async (scratch) => {
    const options = { command: "arm-none-eabi-gcc", flags, howToInstall: howToInstall(ARM_TOOLCHAIN) };
    const compiler = new Compiler(options, openProducts(cacheFolder, scratch));
    const arena = `-DSOLDER_MALLOC_BYTES=${mallocBytesOf(manifests, layout)}`;
    const planned = [
      ...tables.map((table, index) => compiler.compileTable(table, owners[index])),
      compiler.planSource(join(C_FOLDER, "support.c"), undefined),
      compiler.planSource(join(C_FOLDER, "system.c"), undefined, [arena]),
      ...manifests.flatMap((manifest) =>
        manifest.sources.map((source) => compiler.planSource(source, manifest)),
      ),
    ];
    if (planned.some(isJob)) compiler.products.dropUnused();
    const objects = await allOf(planned.map(make));
    for (const input of new Set(objects.flatMap(({ inputs }) => inputs))) onInput(input);
    const files = new Map<string, Uint8Array>();
    for (const [index, { path }] of objects.entries()) files.set(`native${index}.o`, await readFile(path));
    for (const [index, path] of libraries.entries()) files.set(`native${index}.a`, await readFile(path));
    return { files, usesFpu };
  });
}

/** Checks each table against its header, and compiles the sources that their packages name. Undefined if there is no table. */
export async function compileNative(
  foreign: ForeignTables,
  layout: Layout,
  options: NativeOptions,
): Promise<NativeCode | undefined> {
  try {
    const tables = foreign.all;
    return tables.length === 0 ? undefined : await compileTables(tables, layout, options);
  } catch (error) {
    throw asBuildError(error, options.onInput);
  }
}

import { readFile, writeFile } from "node:fs/promises";
import { join } from "node:path";
import type { Compilation, PhaseListener, Runtime } from "@solder-os/compiler";
import { explainMissingSymbols } from "@solder-os/foreign/tools";
import { BuildError } from "../error.js";
import type { NativeCode } from "../foreign/native-code.js";
import { Image } from "../image/image.js";
import { inScratchFolder } from "../scratch-folder.js";
import { ARM_TOOLCHAIN, missingTool, runArmTool } from "../tools.js";
import { type ObjectStore, runGcc, runtimeObjects } from "./gcc.js";
import { ELF_FILE, readImages } from "./images.js";
import { allOf, onFreeCore } from "./jobs.js";
import { isRelocated, type Layout } from "./layout.js";
import { bootloaderSection, linkerScript } from "./linker-script.js";
import { formatBytes, type MemoryUse, measure } from "./memory-use.js";
import { C_FILE, compileFiles, filesToCompile, objectOf } from "./parts.js";
import { endOf } from "./segment.js";
import { stackMargin } from "./stack-margin.js";
import { measureStack, type StackUse, withPriorities } from "./stack-use.js";
import { entryPoint, vectorTable } from "./vector-table.js";

const VECTORS_FILE = "firmware.vectors.c";
const KEPT_FILES = ["firmware.map", C_FILE, VECTORS_FILE, "firmware.ld"];

export interface Firmware {
  /** By name. The sources stay beside the images, for gdb. */
  readonly files: ReadonlyMap<string, Uint8Array>;
  readonly memory: MemoryUse;
  readonly stackUse: StackUse;
}

/** Replaces the toolchain's report with advice, where the user can mend the cause. */
function explain(error: unknown, { target, flash }: Layout): unknown {
  if (!(error instanceof BuildError)) return error;
  if (/nano\.specs|cannot find -l[cm]|(stdint|string|math)\.h: No such file/.test(error.message)) {
    return missingTool("newlib, the C library of arm-none-eabi-gcc,", ARM_TOOLCHAIN);
  }
  const missing = explainMissingSymbols(error.message);
  if (missing !== undefined) return new BuildError("BAD_NATIVE", missing);
  const overflows = new Map<string, number>();
  for (const [, region, bytes] of error.message.matchAll(/region .(FLASH|RAM). overflowed by (\d+) byte/g)) {
    overflows.set(region, Number(bytes));
  }
  // The heap has a set address, so the linker tells where it would end.
  const heapEnd = /address (0x[\da-f]+) of .* section .\.heap. is not within region/.exec(error.message)?.[1];
  if (heapEnd !== undefined) overflows.set("RAM", Number(heapEnd) - endOf(target.ram));
  if (overflows.size === 0) return error;
  const share = target.flash.size < flash.size ? " that the bootloader and the configuration leave it" : "";
  const problems = [...overflows].map(([region, bytes]) => {
    const excess = formatBytes(bytes);
    return region === "FLASH"
      ? `It needs ${excess} more than the ${formatBytes(target.flash.size)} of flash${share}. ` +
          "Remove code or constant data, or choose a target with more flash."
      : `It needs ${excess} more than the ${formatBytes(target.ram.size)} of RAM. ` +
          'Keep less static data, lower "target.stackSize", or choose a target with more RAM.';
  });
  return new BuildError("DOES_NOT_FIT", [`the image does not fit ${target.name}.`, ...problems].join("\n"));
}

/** The bootloader is linked in, so that an emulator or a debugger loads all of the image from the ELF file. */
async function writeInputs(source: string, layout: Layout, folder: string): Promise<void> {
  let vectors = vectorTable(layout.target, isRelocated(layout), layout.handOver);
  const parts = layout.bootloader.map(({ bytes }) => bytes);
  if (layout.bytesAfterImage !== undefined) parts.push(new Uint8Array(layout.bytesAfterImage));
  for (const [index, bytes] of parts.entries()) {
    await writeFile(join(folder, `bootloader${index}.bin`), bytes);
    const assembly = `.pushsection ${bootloaderSection(index)}, "a"; .incbin "bootloader${index}.bin"; .popsection`;
    vectors += `__asm__(${JSON.stringify(assembly)});\n`;
  }
  await writeFile(join(folder, C_FILE), source);
  await writeFile(join(folder, VECTORS_FILE), vectors);
  await writeFile(join(folder, "firmware.ld"), linkerScript(layout));
}

interface LinkOptions {
  readonly store?: ObjectStore;
  readonly native?: NativeCode;
  readonly onPhase?: PhaseListener;
}

/** Turns a C program into images. */
export function link(
  program: Pick<Compilation, "source" | "parts">,
  runtime: Runtime,
  layout: Layout,
  { store, native, onPhase }: LinkOptions = {},
): Promise<Firmware> {
  return inScratchFolder(async (folder) => {
    const start = performance.now();
    await writeInputs(program.source, layout, folder);
    const fail = (error: unknown): never => {
      throw explain(error, layout);
    };
    const gcc = (args: string[]): Promise<void> => runGcc(runtime, layout, args, folder).catch(fail);
    const objects = await runtimeObjects(runtime, layout, store).catch(fail);
    const linked = new Map([...objects, ...(native?.files ?? [])]);
    for (const [name, bytes] of linked) await writeFile(join(folder, name), bytes);
    const sources = filesToCompile(program);
    await allOf([
      // With one part, the same C gives the same images, which the cache has too.
      compileFiles(sources, folder, gcc, sources.size > 1 ? store : undefined),
      onFreeCore(() => gcc(["-c", VECTORS_FILE])),
    ]);
    const compiled = performance.now();
    onPhase?.("gcc", compiled - start);
    const inputs = [
      ...[...sources.keys(), VECTORS_FILE].map(objectOf),
      // Static libraries may need each other in any order.
      ...["-Wl,--start-group", ...linked.keys(), "-Wl,--end-group"],
      ...runtime.libraries,
    ];
    // Without --nmagic, the ELF header would be loaded into the flash before an app that is not page-aligned.
    // The relocations tell which functions are called through pointers.
    const outputs = ["-T", "firmware.ld", "-Wl,--nmagic,--emit-relocs,-Map=firmware.map", "-o", ELF_FILE];
    await gcc([...outputs, ...inputs]);
    const elf = join(folder, ELF_FILE);
    const image = await Image.read(elf);
    const unnested = await measureStack(image, elf, entryPoint(isRelocated(layout)), layout.usesFpu);
    const stackUse = withPriorities(unnested, layout.interruptPriorities);
    // The margin follows from the code, and changes only a constant in it.
    const margin = stackMargin(image, layout, stackUse);
    if (margin > 0) {
      await writeFile(join(folder, "firmware.ld"), linkerScript(layout, margin));
      await gcc([...outputs, ...inputs]);
    }
    const files = await readImages(layout, folder);
    for (const name of new Set([...KEPT_FILES, ...sources.keys()]))
      files.set(name, await readFile(join(folder, name)));
    const memory = measure(await runArmTool("nm", ["--portability", ELF_FILE], folder), layout.target);
    onPhase?.("link", performance.now() - compiled);
    return { files, stackUse, memory };
  });
}

import type { Lineage } from "./chip-board.js";
import type { Entry } from "./entry.js";
import { ADDRESS_SPACE, alignedBytes, Fields, pathIn } from "./fields.js";
import { suggest } from "./suggest.js";
import type { CortexMTarget, MemoryRegion, Programmer, RenodePlatform, Target } from "./target.js";

const MAX_INTERRUPTS = 496;
const PLATFORMS = ["cortex-m", "node"];
const CORES_WITH_FPU = ["cortex-m4", "cortex-m7"];
const WORD = /^0x[\da-f]{1,8}$/i;
const WORD_ADDRESS = /^0x[\da-f]{0,7}[048c]$/i;
export const LEAST_STACK = 512;

function regionOf(fields: Fields, name: string): MemoryRegion {
  const origin = alignedBytes(fields.require(`${name}.origin`), 0, ADDRESS_SPACE - 8);
  return { origin, size: alignedBytes(fields.require(`${name}.size`), 8, ADDRESS_SPACE - origin) };
}

function nonEmpty(list: Entry): Entry[] {
  return list.items().length > 0 ? list.items() : list.failAsNot("a list of at least one");
}

function programmerOf(fields: Fields): Programmer {
  const name = (path: string): string | undefined => fields.find(path)?.text("a name", /^\w[\w .-]*$/);
  const files = fields.find("programmer.openocd");
  return {
    drive: name("programmer.drive"),
    openocd: files && nonEmpty(files).map((file) => file.text("a list of file names", /^\w[\w./-]*$/)),
    pyocd: name("programmer.pyocd"),
    probeRs: name("programmer.probeRs"),
    connectUnderReset: fields.find("programmer.connectUnderReset")?.flag(),
    recover: name("programmer.recover"),
  };
}

function emulatorOf(fields: Fields): CortexMTarget["emulator"] {
  const seedAddress = fields.find("emulator.seedAddress");
  return {
    machine: fields.require("emulator.machine").text("the name of a QEMU machine", /^\w[\w.-]*$/),
    nic: fields.find("emulator.nic")?.text("the name of a QEMU network card", /^\w[\w.-]*$/),
    seedAddress: seedAddress && alignedBytes(seedAddress, 0, ADDRESS_SPACE - 40),
  };
}

function signatureOf(fields: Fields): CortexMTarget["emulatorSignature"] {
  const word = (part: string, pattern: RegExp): number =>
    Number(
      fields.require(`emulatorSignature.${part}`).text(`a word's ${part}, such as "0x10000060"`, pattern),
    );
  return { address: word("address", WORD_ADDRESS), value: word("value", WORD) };
}

function eccFlagsOf(list: Entry): CortexMTarget["eccFlags"] {
  return nonEmpty(list).map((item) => {
    item.members(["address", "mask"]);
    const word = (part: string, pattern: RegExp): number =>
      Number(
        (item.get(part) ?? item.fail(`this needs "${part}".`)).text('a word, such as "0x40022018"', pattern),
      );
    return { address: word("address", WORD_ADDRESS), mask: word("mask", WORD) };
  });
}

function renodeOf(fields: Fields, generated: Lineage["generated"]): RenodePlatform {
  const files = nonEmpty(fields.require("renode.files")).map(pathIn);
  const description = generated[files[0]];
  return {
    ...(description === undefined ? { files } : { description, files: files.slice(1) }),
    console: fields.require("renode.console").text("the name of a UART in those files", /^\w+$/),
  };
}

function interruptCountOf(entry: Entry): number {
  const { value } = entry;
  const isCount =
    typeof value === "number" && Number.isInteger(value) && value >= 0 && value <= MAX_INTERRUPTS;
  return isCount ? value : entry.failAsNot(`an integer from 0 to ${MAX_INTERRUPTS}`);
}

/** It goes with the core, so a target that names its own core inherits none. */
function hasFpu(lineage: readonly Entry[], core: string): boolean {
  const entry = lineage.find((declaration) => declaration.get("fpu") ?? declaration.get("core"))?.get("fpu");
  if (entry === undefined || entry.value === null || !entry.flag()) return false;
  if (CORES_WITH_FPU.includes(core)) return true;
  return entry.fail(`"fpu" is for a ${CORES_WITH_FPU.join(" or a ")}, but the core is a ${core}. Remove it.`);
}

function platformOf(entry: Entry): string {
  const { value } = entry;
  if (typeof value === "string" && PLATFORMS.includes(value)) return value;
  return entry.failAsNot('"cortex-m" or "node"', suggest(JSON.stringify(value).slice(1, -1), PLATFORMS, ""));
}

/** Checks the fields of a line of inheritance, and merges them. */
export function resolveTarget({ declarations: lineage, generated }: Lineage): Target {
  const fields = new Fields(lineage);
  const name = lineage[0].key;
  const description = fields.find("description")?.text("one line", /^\P{Cc}*$/u) ?? "";
  if (platformOf(fields.require("platform")) === "node") {
    const module = fields.find("module");
    return { name, description, platform: "node", module: module && pathIn(module) };
  }
  const [model, sectors, family] = ["model", "flash.sectors", "uf2Family"].map((path) => fields.find(path));
  const eccFlags = fields.find("flash.eccFlags");
  const module = pathIn(fields.require("module"));
  const core = fields.require("core").text('a core such as "cortex-m4"', /^cortex-m\d+[a-z]*$/);
  return {
    name,
    description,
    platform: "cortex-m",
    module,
    generated: [module, model && pathIn(model)].some((path) => path && path in generated)
      ? generated
      : undefined,
    core,
    fpu: hasFpu(lineage, core),
    flash: regionOf(fields, "flash"),
    sectors: sectors && nonEmpty(sectors).map((size) => alignedBytes(size, 8, ADDRESS_SPACE)),
    eccFlags: eccFlags && eccFlagsOf(eccFlags),
    ram: regionOf(fields, "ram"),
    stackSize: alignedBytes(fields.require("stackSize"), LEAST_STACK, ADDRESS_SPACE - 8),
    interruptCount: interruptCountOf(fields.require("interruptCount")),
    uf2Family: family && Number(family.text('a family ID such as "0xada52840"', WORD)),
    model: model && pathIn(model),
    emulator: fields.find("emulator") && emulatorOf(fields),
    emulatorSignature: fields.find("emulatorSignature") && signatureOf(fields),
    renode: fields.find("renode") && renodeOf(fields, generated),
    programmer: fields.find("programmer") && programmerOf(fields),
  };
}

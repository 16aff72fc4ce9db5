import { dirname, resolve } from "node:path";
import type { Entry } from "./entry.js";

export const ADDRESS_SPACE = 2 ** 32;
const UNITS: Record<string, number> = { "": 1, k: 1024, m: 1024 * 1024 };

/** Every field that a declaration may have, with the parts of those that are objects of a set shape. */
export const SHAPE: Record<string, string[]> = {
  abstract: [],
  aliases: [],
  mbedLabels: [],
  button: ["pin", "activeLow", "pull"],
  chip: [],
  clock: ["crystal", "input", "frequency", "rtcCrystal", "usb"],
  console: ["tx", "rx"],
  core: [],
  description: [],
  emulator: ["machine", "nic", "seedAddress"],
  emulatorSignature: ["address", "value"],
  ethernet: [],
  flash: ["origin", "size", "sectors", "eccFlags"],
  fpu: [],
  inherits: [],
  interruptCount: [],
  labels: [],
  labels_add: [],
  labels_remove: [],
  led: ["pin", "activeLow", "common"],
  model: [],
  module: [],
  overrides: [],
  package: [],
  pins: [],
  platform: [],
  programmer: ["drive", "openocd", "pyocd", "probeRs", "connectUnderReset", "recover"],
  ram: ["origin", "size"],
  renode: ["files", "console"],
  stackSize: [],
  storage: [],
  traits: [],
  uf2Family: [],
};

export function checkShape(declaration: Entry): void {
  for (const field of declaration.members(Object.keys(SHAPE))) {
    const parts = SHAPE[field.key];
    if (parts.length > 0 && field.value !== null) field.members(parts);
  }
}

/** Takes 4096, "4096", "0x1000", "4K" or "4 KiB". */
export function parseBytes(value: unknown): number | undefined {
  if (typeof value !== "number" && typeof value !== "string") return undefined;
  const match = /^(0x[\da-f]+|\d+)(?: ?([km])(?:i?b)?)?$/.exec(String(value).trim().toLowerCase());
  if (match === null) return undefined;
  const bytes = Number(match[1]) * UNITS[match[2] ?? ""];
  return bytes <= ADDRESS_SPACE ? bytes : undefined;
}

export function hex(address: number): string {
  return `0x${address.toString(16)}`;
}

/** The linker script needs multiples of 8. */
export function alignedBytes(entry: Entry, least: number, most: number): number {
  const bytes = parseBytes(entry.value);
  if (bytes !== undefined && bytes >= least && bytes <= most && bytes % 8 === 0) return bytes;
  return entry.failAsNot(`a multiple of 8 from ${least} to ${hex(most)}, written as 4096, "0x1000" or "4K"`);
}

/** Resolved from the file that gives it. */
export function pathIn(entry: Entry): string {
  return resolve(dirname(entry.file), entry.text("a file's path", /^[^\0]+$/).replaceAll("\\", "/"));
}

/** A target's fields, each taken from the first declaration that has it in its line of inheritance. */
export class Fields {
  readonly #lineage: readonly Entry[];

  constructor(lineage: readonly Entry[]) {
    this.#lineage = lineage;
  }

  /** The declaration that inherits the others. */
  get target(): Entry {
    return this.#lineage[0];
  }

  find(path: string): Entry | undefined {
    for (const declaration of this.#lineage) {
      let entry: Entry | undefined = declaration;
      for (const key of path.split(".")) {
        entry = entry?.get(key);
        // A null takes away what would be inherited.
        if (entry?.value === null) return undefined;
      }
      if (entry !== undefined) return entry;
    }
    return undefined;
  }

  /** The members of an object whose keys are the user's own, the inherited ones first. */
  membersOf(name: string): Entry[] {
    const members = new Map<string, Entry>();
    for (const object of this.#lineage.toReversed().flatMap((declaration) => declaration.get(name) ?? [])) {
      if (object.value === null) members.clear();
      else for (const member of object.members()) members.set(member.key, member);
    }
    return [...members.values()].filter(({ value }) => value !== null);
  }

  require(path: string): Entry {
    const { target } = this;
    const advice = 'Add it, or name a target that has it in "inherits".';
    return this.find(path) ?? target.fail(`"${target.key}" has no "${path}". ${advice}`);
  }
}

import type { Field, Peripheral, Register } from "./svd.js";

const hex = (value: number): string => `0x${value.toString(16)}`;

/** Hands out identifiers. Only letters, digits and "_" of an SVD's names reach the code, and none comes twice. */
class Names {
  readonly #taken = new Set(["constructor", "__proto__", "Bus"]);

  take(wanted: string): string {
    let name = wanted.replace(/\W/g, "_").replace(/^(?=\d|$)/, "_");
    while (this.#taken.has(name)) name += "_";
    this.#taken.add(name);
    return name;
  }
}

function commentOf(description: string): string {
  const text = description
    .replace(/[^ -~]+/g, " ")
    .replaceAll("*/", "* /")
    .replace(/ +/g, " ")
    .trim();
  return text === "" ? "" : `  /** ${text} */\n`;
}

function constantOf(name: string, entries: readonly (readonly [string, string])[]): string {
  if (entries.length === 0) return "";
  const keys = new Names();
  return `export const ${name} = {\n${entries.map(([key, value]) => `  ${keys.take(key)}: ${value},\n`).join("")}} as const;\n`;
}

function entriesOf({ name, shift, width, values }: Field): [string, string][] {
  if (width < 1 || shift + width > 32) return [];
  const placed = (value: number): string => hex(value * 2 ** shift);
  return [
    [name, placed(2 ** width - 1)],
    [`${name}_Pos`, `${shift}`],
    ...values.map((each): [string, string] => [`${name}_${each.name}`, placed(each.value)]),
  ];
}

function accessorsOf(name: string, base: number, { description, offset, bits, access }: Register): string {
  const width = [8, 16].includes(bits) ? bits : 32;
  const address = hex(base + offset);
  const getter = `  get ${name}(): number {\n    return this.#bus.read${width}(${address});\n  }\n`;
  const setter = `  set ${name}(value: number) {\n    this.#bus.write${width}(${address}, value);\n  }\n`;
  return (
    commentOf(description) +
    (access.startsWith("write") ? "" : getter) +
    (access === "read-only" ? "" : setter)
  );
}

function sourceOf(peripheral: Peripheral, exported: Names): string[] {
  // In capitals, it is no keyword.
  const className = exported.take(peripheral.name.toUpperCase());
  const names = new Names();
  const registers = peripheral.registers().map((register) => ({ register, name: names.take(register.name) }));
  const members = [
    "  readonly #bus: Bus;\n",
    "  constructor(bus: Bus) {\n    this.#bus = bus;\n  }\n",
    ...registers.map(({ register, name }) => accessorsOf(name, peripheral.base, register)),
  ];
  return [
    `export class ${className} {\n${members.join("\n")}}\n`,
    ...registers.map(({ register, name }) =>
      constantOf(exported.take(`${className}_${name}`), register.fields.flatMap(entriesOf)),
    ),
  ];
}

/** A module with a class for each peripheral, and a table of fields for each register. */
export function writeRegisters(peripherals: readonly Peripheral[]): string {
  const exported = new Names();
  const interrupts = new Map(
    peripherals.flatMap((each) => each.interrupts).map(({ name, value }) => [name, `${value}`]),
  );
  return [
    '// Written by "solder registers".\n\nimport type { Bus } from "@solder-os/hal";\n',
    constantOf(exported.take("IRQ"), [...interrupts]),
    ...peripherals.flatMap((peripheral) => sourceOf(peripheral, exported)),
  ]
    .filter(Boolean)
    .join("\n");
}

// Reads the peripherals of a CMSIS-SVD file.

import { XMLParser, XMLValidator } from "fast-xml-parser";

export interface Field {
  readonly name: string;
  readonly shift: number;
  readonly width: number;
  readonly values: readonly { readonly name: string; readonly value: number }[];
}

export interface Register {
  /** That of one in a cluster starts with the cluster's, as in "PSEL_SCK". */
  readonly name: string;
  readonly description: string;
  readonly offset: number;
  readonly bits: number;
  readonly access: string;
  readonly fields: readonly Field[];
}

export interface Peripheral {
  readonly name: string;
  readonly base: number;
  readonly interrupts: readonly { readonly name: string; readonly value: number }[];
  registers(): Register[];
}

interface Node {
  readonly [tag: string]: readonly (Node | string)[] | undefined;
}

/** What a register takes from the cluster, peripheral or device round it. */
interface Scope {
  readonly prefix: string;
  readonly offset: number;
  readonly bits: number;
  readonly access: string;
}

/** Of one peripheral. Real ones have some thousands at most. */
const MOST_REGISTERS = 20_000;

const nodesIn = (node: Node | undefined, tag: string): Node[] =>
  (node?.[tag] ?? []).filter((each) => typeof each === "object");
const textIn = (node: Node, tag: string): string | undefined =>
  node[tag]?.find((each) => typeof each === "string");
const nameOf = (node: Node): string => textIn(node, "name") ?? refuse("an element has no name");

function refuse(problem: string): never {
  throw new RangeError(problem);
}

/** NaN for a pattern with bits that do not matter, such as "#1x". */
function parseNumber(text: string): number {
  return text === "" ? Number.NaN : Number(text.replace(/^#/, "0b"));
}

function numberIn(node: Node, tag: string, fallback?: number): number {
  const text = textIn(node, tag);
  const value = text === undefined ? fallback : parseNumber(text);
  if (value !== undefined && value >>> 0 === value) return value;
  return refuse(`${JSON.stringify(textIn(node, "name") ?? "")} needs a whole number as its <${tag}>`);
}

/** Each with what it takes from the sibling that it is derived from. */
function childrenOf(parent: Node | undefined, tag: string): Node[] {
  const siblings = nodesIn(parent, tag);
  const complete = (node: Node, depth: number): Node => {
    const wanted = textIn(node, "@_derivedFrom")?.split(".").at(-1);
    if (wanted === undefined) return node;
    const source = siblings.find((each) => each !== node && nameOf(each) === wanted);
    if (source === undefined || depth > siblings.length)
      refuse(
        `${JSON.stringify(nameOf(node))} cannot be derived from ${JSON.stringify(wanted)}, which must be its sibling`,
      );
    return { ...complete(source, depth + 1), interrupt: undefined, ...node };
  };
  return siblings.map((node) => complete(node, 0));
}

/** The elements of an array, such as "CC[%s]", and how far each lies from the first. */
function elementsOf(node: Node): { name: string; distance: number }[] {
  const count = numberIn(node, "dim", 1);
  if (count > MOST_REGISTERS)
    refuse(`${JSON.stringify(nameOf(node))} has more than ${MOST_REGISTERS} elements`);
  const list = textIn(node, "dimIndex") ?? "0-";
  const first = /^(\d+|[A-Z])-/.exec(list)?.[1];
  const labelOf = (index: number): string => {
    if (first === undefined) return list.split(",")[index]?.trim() ?? `${index}`;
    return /\d/.test(first) ? `${Number(first) + index}` : String.fromCharCode(first.charCodeAt(0) + index);
  };
  return Array.from({ length: count }, (_, index) => ({
    name: nameOf(node).replace(/\[%s\]|%s/, () => labelOf(index)),
    distance: index * numberIn(node, "dimIncrement", 0),
  }));
}

function placeOf(field: Node): { shift: number; width: number } {
  const range = /^\[(\d+):(\d+)\]$/.exec(textIn(field, "bitRange") ?? "");
  if (range) return { shift: Number(range[2]), width: Number(range[1]) - Number(range[2]) + 1 };
  if (field.lsb)
    return { shift: numberIn(field, "lsb"), width: numberIn(field, "msb") - numberIn(field, "lsb") + 1 };
  return { shift: numberIn(field, "bitOffset"), width: numberIn(field, "bitWidth", 1) };
}

function fieldsOf(register: Node): Field[] {
  return childrenOf(nodesIn(register, "fields")[0], "field").flatMap((field) => {
    const { shift, width } = placeOf(field);
    const values = nodesIn(field, "enumeratedValues")
      .flatMap((set) => nodesIn(set, "enumeratedValue"))
      .map((each) => ({ name: nameOf(each), value: parseNumber(textIn(each, "value") ?? "") }))
      .filter(({ value }) => value >>> 0 === value && value < 2 ** width);
    return elementsOf(field).map(({ name, distance }) => ({ name, shift: shift + distance, width, values }));
  });
}

function within(scope: Scope, node: Node): Scope {
  return {
    ...scope,
    bits: numberIn(node, "size", scope.bits),
    access: textIn(node, "access") ?? scope.access,
  };
}

function collect(parent: Node | undefined, outer: Scope, found: Register[]): Register[] {
  for (const tag of ["register", "cluster"]) {
    for (const node of childrenOf(parent, tag)) {
      for (const element of elementsOf(node)) {
        const scope = within(outer, node);
        const name = outer.prefix + element.name;
        const offset = outer.offset + numberIn(node, "addressOffset") + element.distance;
        const description = textIn(node, "description") ?? "";
        if (found.length === MOST_REGISTERS) refuse(`a peripheral has more than ${MOST_REGISTERS} registers`);
        if (tag === "cluster") collect(node, { ...scope, prefix: `${name}_`, offset }, found);
        else
          found.push({
            name,
            description,
            offset,
            bits: scope.bits,
            access: scope.access,
            fields: fieldsOf(node),
          });
      }
    }
  }
  return found;
}

/** Throws a RangeError that says what is wrong. A peripheral's registers are read, and so checked, only when asked for. */
export function parseSvd(text: string): Peripheral[] {
  const verdict = XMLValidator.validate(text);
  if (verdict !== true)
    refuse(`line ${verdict.err.line} is not XML: ${JSON.stringify(verdict.err.msg.slice(0, 200))}`);
  const parser = new XMLParser({
    isArray: () => true,
    parseTagValue: false,
    processEntities: false,
    ignoreAttributes: (name) => name !== "derivedFrom",
  });
  const [device] = nodesIn(parser.parse(text), "device");
  const peripherals = childrenOf(nodesIn(device, "peripherals")[0], "peripheral");
  if (peripherals.length === 0) refuse("it has no <device> with <peripherals>");
  const scope = within({ prefix: "", offset: 0, bits: 32, access: "read-write" }, device);
  return peripherals.flatMap((node) =>
    elementsOf(node).map(({ name, distance }) => ({
      name,
      base: numberIn(node, "baseAddress") + distance,
      interrupts: nodesIn(node, "interrupt").map((each) => ({
        name: nameOf(each),
        value: numberIn(each, "value"),
      })),
      registers: () => collect(nodesIn(node, "registers")[0], within(scope, node), []),
    })),
  );
}

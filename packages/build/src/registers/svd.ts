// Reads the peripherals of a CMSIS-SVD file.

import { XMLParser, XMLValidator } from "fast-xml-parser";
import { Element, type Node, nameOf, nodesIn, refuse, textIn } from "./element.js";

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

/** What a register takes from the cluster, peripheral or device round it. */
interface Scope {
  readonly prefix: string;
  readonly offset: number;
  readonly bits: number;
  readonly access: string;
  /** How many clusters lie round it. */
  readonly depth: number;
}

/** Of one peripheral, with its clusters. Real ones have some thousands at most. */
const MOST_REGISTERS = 20_000;
const DEEPEST_CLUSTER = 16;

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

/** There are three ways to say it, and a derived field may use another than its source. */
function placeOf({ own, source }: Element): { shift: number; width: number } {
  const range = /^\[(\d+):(\d+)\]$/.exec(textIn(own, "bitRange") ?? "");
  if (range) return { shift: Number(range[2]), width: Number(range[1]) - Number(range[2]) + 1 };
  if (own.lsb) return { shift: numberIn(own, "lsb"), width: numberIn(own, "msb") - numberIn(own, "lsb") + 1 };
  const taken = source && placeOf(source);
  return {
    shift: numberIn(own, "bitOffset", taken?.shift),
    width: numberIn(own, "bitWidth", taken?.width ?? 1),
  };
}

function fieldsOf(register: Element): Field[] {
  return register.members.flatMap((member) => {
    const field = member.whole;
    const { shift, width } = placeOf(member);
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

function registersOf(peripheral: Element, start: Scope): Register[] {
  const found: Register[] = [];
  let count = 0;
  function collect(parent: Element, outer: Scope): void {
    if (outer.depth > DEEPEST_CLUSTER) refuse(`clusters are nested more than ${DEEPEST_CLUSTER} deep`);
    for (const member of parent.members) {
      const node = member.whole;
      const scope = within(outer, node);
      const { bits, access } = scope;
      const description = textIn(node, "description") ?? "";
      const fields = member.kind === "register" ? fieldsOf(member) : undefined;
      for (const element of elementsOf(node)) {
        if (++count > MOST_REGISTERS) refuse(`a peripheral has more than ${MOST_REGISTERS} registers`);
        const name = outer.prefix + element.name;
        const offset = outer.offset + numberIn(node, "addressOffset") + element.distance;
        if (fields) found.push({ name, description, offset, bits, access, fields });
        else collect(member, { ...scope, prefix: `${name}_`, offset, depth: outer.depth + 1 });
      }
    }
  }
  collect(peripheral, start);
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
  const peripherals = device ? new Element("device", device).members : [];
  if (peripherals.length === 0) refuse("it has no <device> with <peripherals>");
  const scope = within({ prefix: "", offset: 0, bits: 32, access: "read-write", depth: 0 }, device);
  return peripherals.flatMap((peripheral) => {
    const { own, whole } = peripheral;
    return elementsOf(whole).map(({ name, distance }) => ({
      name,
      base: numberIn(whole, "baseAddress") + distance,
      interrupts: nodesIn(own, "interrupt").map((each) => ({
        name: nameOf(each),
        value: numberIn(each, "value"),
      })),
      registers: () => registersOf(peripheral, within(scope, whole)),
    }));
  });
}

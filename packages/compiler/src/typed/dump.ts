import { nameOfKey } from "../ir/keys.js";
import { getOrCreate } from "../memoize.js";
import { Kind, type Type } from "../types/type.js";
import type { Block, Edge, Operand, Operation, Register, TypedFunction } from "./ir.js";

const NAMED_KINDS: [Kind, string][] = [
  [Kind.undefined, "undefined"],
  [Kind.null, "null"],
  [Kind.false, "false"],
  [Kind.true, "true"],
  [Kind.absent, "absent"],
  [Kind.anyString, "string"],
  [Kind.nan, "NaN"],
  [Kind.negativeZero, "-0"],
];
const MOST_NAMES = 4;

function boundText(bound: number): string {
  const [sign, size] = bound < 0 ? ["-", -bound] : ["", bound];
  if (size < 2 ** 20 || size === Infinity) return `${bound}`;
  if (Number.isInteger(Math.log2(size))) return `${sign}2^${Math.log2(size)}`;
  return Number.isInteger(Math.log2(size + 1)) && bound > 0 ? `2^${Math.log2(size + 1)}-1` : `${bound}`;
}

/** Such as `0..255|undefined`. Three dots stand for a range with fractions, and an `f` for single precision. */
export function typeText(type: Type): string {
  const { min, max } = type;
  const dots = type.has(Kind.fraction) ? "..." : "..";
  const ranges =
    min === max ? [boundText(min)] : [`${boundText(min)}${dots}${boundText(max)}${type.isSingle ? "f" : ""}`];
  const names = [...new Set(type.shapes.map(({ template }) => template.name || template.kind))];
  const parts = [
    ...(type.has(Kind.range) ? ranges : []),
    ...type.strings.map((text) => JSON.stringify(text)),
    ...(names.length > MOST_NAMES ? [`${names.length} families`] : names),
    ...NAMED_KINDS.flatMap(([kind, name]) => (type.has(kind) ? name : [])),
  ];
  return parts.join("|").replace("false|true", "boolean") || "never";
}

function nameOf({ code }: TypedFunction): string {
  return code.name || "anonymous";
}

function flags(set: Record<string, unknown>): string[] {
  return Object.keys(set).filter((name) => set[name]);
}

/** What an operation says besides its kind and operands. */
function detailsOf(operation: Operation): unknown[] {
  switch (operation.kind) {
    case "call": {
      const { callee, isGuarded, keepsFrame, passesDepth } = operation;
      return [nameOf(callee), ...flags({ guarded: isGuarded, keepsFrame, passesDepth })];
    }
    case "primitive":
      return operation.detail === undefined ? [] : [operation.detail];
    case "allocate":
      return [
        typeText(operation.shape.type),
        ...flags({ table: operation.isTable, hasRoom: operation.hasRoom }),
        ...(operation.filled ?? []).map((key) => `.${nameOfKey(key)}`),
      ];
    case "hasRoom":
    case "reserve":
      return operation.shape ? [typeText(operation.shape.type)] : [];
    case "load":
    case "store":
    case "clearField":
      return [`.${nameOfKey(operation.key)}`];
    case "loadGlobal":
    case "storeGlobal":
      return [operation.global.name];
    case "loadSaved":
    case "storeSaved":
    case "clearSaved":
      return [`#${operation.index}`];
    case "setProgress":
      return [operation.resumeAt, operation.reason];
    case "markRoots":
      return [`[${operation.slots}]`];
    case "storeRoot":
    case "loadRoot":
      return [`#${operation.slot}`];
    default:
      return [];
  }
}

class Printer {
  readonly #names = new Map<Register, string>();
  readonly #labels: Map<Block, string>;

  constructor(readonly fn: TypedFunction) {
    this.#labels = new Map(fn.blocks.map((block, index) => [block, `b${index}`]));
  }

  print(): string {
    const { parameters, result, blocks, onOverflow, countsDepth, sharesRoots } = this.fn;
    const returns = result.as === "none" ? "" : `: ${result.as} ${typeText(result.type)}`;
    const heading = `function ${nameOf(this.fn)}(${parameters.map(this.#declare).join(", ")})${returns}`;
    const traits = flags({ checksStack: onOverflow, countsDepth, sharesRoots });
    return `${[[heading, ...traits].join(" "), ...blocks.flatMap(this.#block)].join("\n")}\n`;
  }

  /** A register's type is given where it first appears. */
  readonly #declare = (register: Register): string => {
    const isKnown = this.#names.has(register);
    const name = getOrCreate(this.#names, register, () => `v${this.#names.size}`);
    return isKnown ? name : `${name}: ${register.as} ${typeText(register.type)}`;
  };

  readonly #operand = ({ type, register }: Operand): string =>
    register ? (this.#names.get(register) ?? `(${this.#declare(register)})`) : typeText(type);

  readonly #edge = ({ target, moves, when }: Edge): string => {
    const assignments = moves.map(({ to, from }) => `${this.#declare(to)} = ${this.#operand(from)}`);
    const jump = `${this.#labels.get(target)}${moves.length > 0 ? `(${assignments.join(", ")})` : ""}`;
    return when ? `${typeText(when)} -> ${jump}` : jump;
  };

  readonly #operation = (operation: Operation): string => {
    const { kind, args, target, isOrdered } = operation;
    const name = operation.kind === "primitive" ? operation.name : kind;
    const words = [
      name,
      ...detailsOf(operation),
      args.map(this.#operand).join(", "),
      ...flags({ ordered: isOrdered }),
    ];
    return `  ${target ? `${this.#declare(target)} = ` : ""}${words.filter((word) => word !== "").join(" ")}`;
  };

  readonly #block = (block: Block): string[] => {
    const { kind, args, edges } = block.terminator;
    const operations = block.operations.map(this.#operation);
    const words = [kind, ...args.map(this.#operand), edges.map(this.#edge).join(", ")];
    const heat = block.heat === "plain" ? "" : ` ${block.heat}`;
    return [`${this.#labels.get(block)}:${heat}`, ...operations, `  ${words.join(" ").trimEnd()}`];
  };
}

export function dumpFunction(fn: TypedFunction): string {
  return new Printer(fn).print();
}

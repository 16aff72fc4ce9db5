import { types } from "node:util";
import type { AnyNode, Literal, VariableDeclarator } from "acorn";
import { countedText, evaluate, GLOBALS, namesInPlainCode } from "./evaluation.js";
import { unlessInexact } from "./inexact-math.js";
import { expression } from "./snippets.js";
import type { Source } from "./source.js";
import { contains, isFunctionNode, isNamed, namesIn, targetsOf, walk } from "./syntax.js";

// A table is a top-level array of numbers, with the loops that follow its declaration and fill it.

const MAX_TYPED_BYTES = 8192;
const MAX_ELEMENTS = 1024;

/** A top-level name that is given a function or a plain value, once. */
interface Constant {
  value: AnyNode;
  /** A function declaration is hoisted, and so comes before every table. */
  position: number;
}

function declaratorOf(node: AnyNode): (VariableDeclarator & { name: string }) | undefined {
  if (node.type !== "VariableDeclaration" || node.declarations.length !== 1) return undefined;
  const [declarator] = node.declarations;
  return declarator.id.type === "Identifier" ? { ...declarator, name: declarator.id.name } : undefined;
}

function makesObject(node: AnyNode): boolean {
  return (
    /^(Call|New|Array|Object)Expression$/.test(node.type) || (node.type === "Literal" && "regex" in node)
  );
}

function namesItself(node: AnyNode): boolean {
  const name = node.type === "FunctionExpression" ? node.id?.name : undefined;
  return (
    name !== undefined && "body" in node && contains(node.body as AnyNode, (inner) => isNamed(inner, name))
  );
}

/** Its `var` would be seen by the rest of the program. */
function isClosedLoop(node: AnyNode | undefined): node is AnyNode {
  if (node?.type !== "ForStatement" && node?.type !== "ForOfStatement") return false;
  return !contains(node, (inner) => inner.type === "VariableDeclaration" && inner.kind === "var");
}

/** A literal that stands for an `ArrayBuffer` with those bytes. */
export function bytesOf(node: Literal): Uint8Array | undefined {
  return types.isUint8Array(node.value) ? node.value : undefined;
}

function literal(value: number | Uint8Array, at: number): Literal {
  return { type: "Literal", value: value as number, start: at, end: at };
}

function syntaxFor(table: unknown, at: number): AnyNode | undefined {
  if (types.isTypedArray(table)) {
    const bytes = new Uint8Array(table.buffer, table.byteOffset, table.byteLength);
    const isWorthIt = bytes.length <= MAX_TYPED_BYTES && bytes.some((byte) => byte !== 0);
    if (!isWorthIt || Object.keys(table).length !== table.length) return undefined;
    return expression("new Kind(bytes)", at, { Kind: table[Symbol.toStringTag], bytes: literal(bytes, at) });
  }
  if (!Array.isArray(table) || table.length > MAX_ELEMENTS || Object.keys(table).length !== table.length)
    return undefined;
  const values = Array.from(table);
  if (!values.every((value) => typeof value === "number")) return undefined;
  return { type: "ArrayExpression", elements: values.map((value) => literal(value, at)), start: at, end: at };
}

/** How often each name is declared outside functions. */
function countDeclarations(program: AnyNode): Map<string, number> {
  const counts = new Map<string, number>();
  walk(program, (node) => {
    const declares = /^(VariableDeclarator|(Class|Function)Declaration)$/.test(node.type) && "id" in node;
    for (const { name } of declares ? namesIn(node.id ?? null) : [])
      counts.set(name, (counts.get(name) ?? 0) + 1);
    return !isFunctionNode(node);
  });
  return counts;
}

class Tables {
  readonly #body: AnyNode[];
  readonly #constants = new Map<string, Constant>();
  readonly #declared: Map<string, number>;
  #assigned: Set<string> | undefined;

  constructor(readonly source: Source) {
    this.#body = source.program.body;
    this.#declared = countDeclarations(source.program);
    for (const [position, node] of this.#body.entries()) {
      const { name, init } = declaratorOf(node) ?? {};
      if (node.type === "FunctionDeclaration" && node.id)
        this.#constants.set(node.id.name, { value: node, position: -1 });
      else if (name && init) this.#constants.set(name, { value: init, position });
    }
  }

  compute(): void {
    if (GLOBALS.some((name) => this.#declared.has(name))) return;
    const done = new Set<AnyNode>();
    for (const [position, node] of this.#body.entries()) {
      const { name, init } = declaratorOf(node) ?? {};
      if (
        node.type !== "VariableDeclaration" ||
        !name ||
        !init ||
        !/^(Call|New|Array)Expression$/.test(init.type)
      )
        continue;
      const loops = this.#loopsAfter(position, name);
      let table = this.#tableFrom(name, [node, ...loops], position);
      // The last loops may only be using it.
      while (table === undefined && loops.pop()) table = this.#tableFrom(name, [node, ...loops], position);
      if (table === undefined) continue;
      node.declarations[0].init = table as typeof init;
      for (const loop of loops) done.add(loop);
    }
    this.source.program.body = this.source.program.body.filter((node) => !done.has(node));
  }

  #loopsAfter(position: number, name: string): AnyNode[] {
    const loops: AnyNode[] = [];
    for (
      let next = this.#body[position + 1];
      isClosedLoop(next);
      next = this.#body[position + 1 + loops.length]
    ) {
      if (!namesInPlainCode(next)?.has(name) || !this.#constantsFor([next], name, position)) break;
      loops.push(next);
    }
    return loops;
  }

  #tableFrom(name: string, pieces: AnyNode[], position: number): AnyNode | undefined {
    const isLiteral = pieces.length === 1 && declaratorOf(pieces[0])?.init?.type === "ArrayExpression";
    const constants = isLiteral ? undefined : this.#constantsFor(pieces, name, position);
    if (constants === undefined) return undefined;
    const code = pieces.map((piece) => countedText(piece, this.source)).join("\n");
    return syntaxFor(
      unlessInexact((blur) => evaluate(constants, code, name, blur)),
      pieces[0].start,
    );
  }

  /** The text of each top-level name that the pieces need, in order; or undefined if one may change. */
  #constantsFor(pieces: AnyNode[], table: string, position: number): Map<string, string> | undefined {
    const needed = new Map<string, Constant>();
    const pending = [...pieces];
    for (const piece of pending) {
      const names = namesInPlainCode(piece);
      if (names === undefined) return undefined;
      for (const name of names) {
        const constant = this.#constants.get(name);
        if (name === table || constant === undefined || needed.has(name)) continue;
        const isFixed = isFunctionNode(constant.value) || !contains(constant.value, makesObject);
        if (!isFixed || namesItself(constant.value) || constant.position > position || this.#mayChange(name))
          return undefined;
        needed.set(name, constant);
        pending.push(constant.value);
      }
    }
    const ordered = [...needed].sort(([, a], [, b]) => a.position - b.position);
    return new Map(ordered.map(([name, { value }]) => [name, this.#textOf(value)]));
  }

  /** A declared function loses its own name, so that it too reaches itself only through the sealed constant. */
  #textOf(value: AnyNode): string {
    const text = countedText(value, this.source);
    return value.type === "FunctionDeclaration" ? text.replace(/^[^(]*/, "function") : text;
  }

  #mayChange(name: string): boolean {
    if (this.#assigned === undefined) {
      const assigned = new Set<string>();
      walk(this.source.program, (node) => {
        const targets = node.type === "VariableDeclarator" ? [] : targetsOf(node);
        for (const target of targets) if (target.type === "Identifier") assigned.add(target.name);
      });
      this.#assigned = assigned;
    }
    return this.#assigned.has(name) || this.#declared.get(name) !== 1;
  }
}

/** Replaces the code that fills a table with the table's contents, where that code depends on nothing that varies. */
export function computeTables(source: Source): void {
  new Tables(source).compute();
}

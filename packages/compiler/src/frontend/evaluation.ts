import { createContext, runInContext } from "node:vm";
import type { AnyNode } from "acorn";
import type { Source } from "./source.js";
import { walk } from "./syntax.js";

// Runs a piece of the program while it is built. The piece can reach nothing but numbers, strings and new arrays.

const TYPED_ARRAYS = [
  "Int8",
  "Uint8",
  "Uint8Clamped",
  "Int16",
  "Uint16",
  "Int32",
  "Uint32",
  "Float32",
  "Float64",
].map((element) => `${element}Array`);

export const GLOBALS = [...TYPED_ARRAYS, "Array", "Math", "undefined", "NaN", "Infinity"];

const MEMBERS = new Set([
  ...["length", "from", "of", "fill", "map", "push", "forEach", "set", "charCodeAt"],
  ...Object.getOwnPropertyNames(Math).filter((name) => name !== "random"),
]);

const SYNTAX = new Set([
  ...["Identifier", "Literal", "ArrayExpression", "ObjectExpression", "Property", "MemberExpression"],
  ...[
    "UnaryExpression",
    "UpdateExpression",
    "BinaryExpression",
    "LogicalExpression",
    "ConditionalExpression",
  ],
  ...["AssignmentExpression", "SequenceExpression", "CallExpression", "NewExpression"],
  ...["ArrowFunctionExpression", "FunctionExpression", "FunctionDeclaration", "ReturnStatement"],
  ...["VariableDeclaration", "VariableDeclarator", "ExpressionStatement", "BlockStatement", "IfStatement"],
  ...[
    "ForStatement",
    "ForOfStatement",
    "WhileStatement",
    "DoWhileStatement",
    "BreakStatement",
    "ContinueStatement",
  ],
]);

/** Turns of loops, calls and elements filled. A count gives the same build every time, which a time limit would not. */
const MAX_STEPS = 200_000;
const BACKSTOP_MS = 10_000;

/** Any other global is missing, so that code which names one throws. */
const PRELUDE = `"use strict";
  let $steps = 0;
  const $fail = () => { throw undefined; };
  const $step = (count = 1) => { if (($steps += count) > ${MAX_STEPS}) $fail(); };
  const $seal = ((Sealed) => (value) =>
    typeof value === "function" ? new Sealed(value, { get: $fail, set: $fail }) : value)(Proxy);
  for (const kind of [Array, Object.getPrototypeOf(Int8Array)]) {
    const { from, prototype: { fill } } = kind;
    kind.from = function (...args) { $step(args[0].length); return from.apply(this, args); };
    kind.prototype.fill = function (...args) { $step(this.length); return fill.apply(this, args); };
  }
  delete Math.random;
  ((all) => {
    for (const name of Object.getOwnPropertyNames(all)) if (!${JSON.stringify(GLOBALS)}.includes(name)) delete all[name];
  })(globalThis);`;

function isPlain(node: AnyNode): boolean {
  if (!SYNTAX.has(node.type) || ("async" in node && node.async) || ("await" in node && node.await))
    return false;
  if (node.type === "Identifier") return !node.name.startsWith("$");
  if (node.type === "UnaryExpression") return node.operator !== "typeof" && node.operator !== "delete";
  if (node.type !== "MemberExpression" || node.computed) return true;
  return node.property.type === "Identifier" && MEMBERS.has(node.property.name);
}

/** The names in a piece, or undefined if it uses more of the language than tables need. */
export function namesInPlainCode(piece: AnyNode): Set<string> | undefined {
  const names = new Set<string>();
  let allPlain = true;
  walk(piece, (node, parent) => {
    allPlain &&= isPlain(node);
    const isMember = parent?.type === "MemberExpression" && !parent.computed && parent.property === node;
    if (node.type === "Identifier" && !isMember) names.add(node.name);
    return allPlain;
  });
  return allPlain ? names : undefined;
}

/** The text of a piece, in which each turn of a loop and each call counts as a step. */
export function countedText(piece: AnyNode, source: Source): string {
  const insertions: [at: number, text: string][] = [];
  walk(piece, (node) => {
    if (!("body" in node) || node.type === "BlockStatement") return;
    const { type, start, end } = node.body as AnyNode;
    const [before, after] = type.endsWith("Statement") ? ["{ $step(); ", "}"] : ["($step(), ", ")"];
    insertions.push([start, before]);
    insertions.unshift([end, after]);
  });
  let text = "";
  let start = piece.start;
  for (const [end, inserted] of insertions.sort(([a], [b]) => a - b)) {
    text += source.textOf({ start, end }) + inserted;
    start = end;
  }
  return text + source.textOf({ start, end: piece.end });
}

/** Gives the value of a variable after the code, or undefined if that throws or takes too many steps. */
export function evaluate(constants: Map<string, string>, code: string, variable: string): unknown {
  const context = createContext(Object.create(null), { codeGeneration: { strings: false, wasm: false } });
  const declarations = [...constants].map(([name, value]) => `const ${name} = $seal(${value});`);
  try {
    const script = `${PRELUDE} (() => { ${declarations.join("\n")}\n${code}\n; return ${variable}; })()`;
    return runInContext(script, context, { timeout: BACKSTOP_MS });
  } catch {
    return undefined;
  }
}

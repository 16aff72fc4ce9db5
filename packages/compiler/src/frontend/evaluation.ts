import { createContext, runInContext } from "node:vm";
import type { AnyNode } from "acorn";
import { ROUNDER, ROUNDER_DECLARATION } from "./float32/rounding.js";
import type { Blur } from "./inexact-math.js";
import type { Source } from "./source.js";
import { childrenOf, walk } from "./syntax.js";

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

export const GLOBALS = [...TYPED_ARRAYS, "Array", "Math", "undefined", "NaN", "Infinity", ROUNDER];

/** The standard lets each implementation choose the last digits of their results. */
const INEXACT = [
  ...[
    "sin",
    "cos",
    "tan",
    "asin",
    "acos",
    "atan",
    "atan2",
    "sinh",
    "cosh",
    "tanh",
    "asinh",
    "acosh",
    "atanh",
  ],
  ...["exp", "expm1", "log", "log1p", "log2", "log10", "pow", "cbrt", "hypot"],
];

const MEMBERS = new Set([
  ...["length", "from", "of", "fill", "map", "push", "forEach", "set", "charCodeAt"],
  ...["E", "LN10", "LN2", "LOG10E", "LOG2E", "PI", "SQRT1_2", "SQRT2"],
  ...["abs", "ceil", "clz32", "floor", "fround", "imul", "max", "min", "round", "sign", "sqrt", "trunc"],
  ...INEXACT,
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

const COUNTING = `"use strict";
  let $steps = 0;
  const $fail = () => { throw undefined; };
  const $step = (count = 1) => { if (($steps += count) > ${MAX_STEPS}) $fail(); };`;

/**
 * Any other global is missing, so that code which names one throws. So does a computed key that is no number, and any
 * use of a function but a call: the rest of the program may have given it properties.
 */
const PRELUDE = `${COUNTING}
  const $index = (key) => (typeof key === "number" ? key : $fail());
  const $seal = ((Sealed, sealed) => (value) => {
    if (typeof value !== "function" || sealed.has(value)) return value;
    const proxy = new Sealed(value, { get: $fail, set: $fail, has: $fail });
    sealed.add(proxy);
    return proxy;
  })(Proxy, new Set());
  for (const kind of [Array, Object.getPrototypeOf(Int8Array)]) {
    const { from, prototype: { fill } } = kind;
    kind.from = function (...args) { $step(args[0].length); return from.apply(this, args); };
    kind.prototype.fill = function (...args) { $step(this.length); return fill.apply(this, args); };
  }
  Function.prototype.toString = $fail;
  for (const name of ${JSON.stringify(INEXACT)}) {
    const [compute, blur] = [Math[name], $blur];
    Math[name] = (...args) => blur(name, args, compute(...args));
  }
  ${ROUNDER_DECLARATION}
  const $power = (base, exponent) => (typeof base === "bigint" ? $fail() : Math.pow(base, exponent));
  ((all) => {
    const kept = ${JSON.stringify(GLOBALS)};
    for (const name of kept) Object.freeze(all[name]);
    for (const name of Object.getOwnPropertyNames(all)) if (!kept.includes(name)) delete all[name];
  })(globalThis);`;

function isPlain(node: AnyNode): boolean {
  if (!SYNTAX.has(node.type) || ("async" in node && node.async) || ("await" in node && node.await))
    return false;
  if (node.type === "Identifier") return !node.name.startsWith("$");
  if (node.type === "AssignmentExpression") return node.operator !== "**=";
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

/** The text of a node, with that of each child from `textOf`. */
function splice(node: AnyNode, source: Source, textOf: (child: AnyNode) => string): string {
  let text = "";
  let { start } = node;
  for (const child of childrenOf(node).sort((a, b) => a.start - b.start)) {
    // A shorthand property has two children in one place.
    if (child.start < start) continue;
    text += source.textOf({ start, end: child.start }) + textOf(child);
    start = child.end;
  }
  return text + source.textOf({ start, end: node.end });
}

/** The text of a piece, in which each turn of a loop and each call counts as a step. `**` and keys become calls. */
export function countedText(piece: AnyNode, source: Source): string {
  if (piece.type === "BinaryExpression" && piece.operator === "**")
    return `$power((${countedText(piece.left, source)}), (${countedText(piece.right, source)}))`;
  return splice(piece, source, (child) => {
    const text = countedText(child, source);
    if (piece.type === "MemberExpression" && piece.computed && piece.property === child)
      return `$index((${text}))`;
    if (!("body" in piece) || piece.body !== child) return text;
    return child.type.endsWith("Statement") ? `{ $step(); ${text}}` : `($step(), ${text})`;
  });
}

function run(script: string, globals: object = {}): unknown {
  const context = createContext(Object.assign(Object.create(null), globals), {
    codeGeneration: { strings: false, wasm: false },
  });
  try {
    return runInContext(script, context, { timeout: BACKSTOP_MS });
  } catch {
    return undefined;
  }
}

/** Gives the value of a variable after the code, or undefined if that throws or takes too many steps. */
export function evaluate(
  constants: Map<string, string>,
  code: string,
  variable: string,
  blur: Blur,
): unknown {
  const declarations = [...constants].map(([name, value]) => `const ${name} = $seal(${value});`);
  return run(`${PRELUDE} (() => { ${declarations.join("\n")}\n${code}\n; return ${variable}; })()`, {
    $blur: blur,
  });
}

/** Gives one of some functions that call each other. Together their calls may take only so many steps. */
export function evaluateFunction(functions: Map<string, string>, wanted: string): unknown {
  const declarations = [...functions].map(([name, text]) =>
    text.startsWith(`function ${name}(`) ? text : `var ${name} = ${text};`,
  );
  return run(`${COUNTING} const $index = (key) => key; ${declarations.join("\n")}\n${wanted}`);
}

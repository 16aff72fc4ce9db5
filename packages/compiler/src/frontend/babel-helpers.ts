// Tells Babel's helpers from other functions that have their names. One is either imported from Babel's runtime, or
// it is written with no more than their few words, reaches no state, and does in a trial what they do.

import { basename } from "node:path";
import type { AnyNode, Identifier } from "acorn";
import { getOrCreate } from "../memoize.js";
import { type HelperName, passesTrial } from "./babel-trials.js";
import { countedText, evaluateFunction } from "./evaluation.js";
import type { Source } from "./source.js";
import { isFunctionNode, memberName, walk } from "./syntax.js";
import type { Variable, Variables } from "./variables.js";

const HELPER_NAME = /^_?(createClass|defineProperty|callSuper|construct|isNativeReflectConstruct)\d*$/;

const GLOBALS = new Set([
  ...["Object", "Reflect", "Function", "Symbol", "Proxy", "Boolean", "Number", "String", "Date"],
  ...["TypeError", "ReferenceError", "undefined", "arguments"],
]);

/** The names of properties, and the strings. */
const WORDS = new Set([
  ...["prototype", "constructor", "__proto__", "getPrototypeOf", "setPrototypeOf", "construct", "sham"],
  ...["defineProperty", "key", "value", "enumerable", "configurable", "writable"],
  ...["call", "apply", "bind", "length", "push", "valueOf", "toString", "toPrimitive", "iterator"],
  ...["undefined", "object", "function", "symbol", "string", "number", "default", ""],
]);

function isPlainLiteral(node: AnyNode & { type: "Literal" }, parent: AnyNode | undefined): boolean {
  const { value } = node;
  const isDirective = parent?.type === "ExpressionStatement";
  const isMessage = /^(New|Conditional)Expression$/.test(parent?.type ?? "") && `${value}`.includes(" ");
  if (typeof value === "string") return isDirective || isMessage || WORDS.has(value);
  return node.raw === "null" || typeof value === "boolean" || value === 0 || value === 1 || value === 2;
}

/** The names that a function takes from outside, or undefined if it has a word that no helper has. */
function outerNames(code: AnyNode, variables: Variables): Identifier[] | undefined {
  const names: Identifier[] = [];
  let isPlain = true;
  walk(code, (node, parent) => {
    if (node.type === "Literal") isPlain &&= isPlainLiteral(node, parent);
    if (node.type === "TemplateLiteral") isPlain = false;
    if (node.type !== "Identifier") return;
    const isMember = parent?.type === "MemberExpression" && !parent.computed && parent.property === node;
    const isKey = parent?.type === "Property" && !parent.computed && parent.key === node;
    const owner = variables.find(node)?.owner;
    const isOwn = owner && owner.type !== "Program" && code.start <= owner.start && owner.end <= code.end;
    if (isMember || isKey) isPlain &&= WORDS.has(node.name);
    else if (!isOwn) names.push(node);
  });
  return isPlain ? names : undefined;
}

/** What gives a variable its value, if there is one such place. A helper may also replace itself as it runs. */
function definitionOf({ declarations, writes, owner }: Variable): AnyNode | undefined {
  const [declaration, ...others] = declarations;
  const isInside = ({ start }: AnyNode): boolean => declaration.start <= start && start < declaration.end;
  if (others.length > 0 || !writes.every(({ identifier }) => isInside(identifier))) return undefined;
  if (declaration.type === "FunctionDeclaration") return declaration === owner ? undefined : declaration;
  return (declaration.type === "VariableDeclarator" && declaration.init) || undefined;
}

export class BabelHelpers {
  readonly #verdicts = new Map<Variable, boolean>();

  constructor(
    readonly source: Source,
    readonly variables: Variables,
    /** The function that holds the code of each CommonJS module, by the name of its loader. */
    readonly modules: Map<string, AnyNode>,
  ) {}

  /** The helper that `_createClass(…)` calls, or `(0, _createClass2.default)(…)`. */
  calledBy(callee: AnyNode): HelperName | undefined {
    const last = callee.type === "SequenceExpression" ? callee.expressions.at(-1) : callee;
    const isDefault = last?.type === "MemberExpression" && memberName(last) === "default";
    const identifier = isDefault ? last.object : last;
    if (identifier?.type !== "Identifier") return undefined;
    const name = HELPER_NAME.exec(identifier.name)?.[1] as HelperName | undefined;
    const variable = name && this.variables.find(identifier);
    if (name === undefined || variable === undefined) return undefined;
    if (this.#isImported(definitionOf(variable), name, isDefault)) return name;
    const passes = (): boolean => passesTrial(name, this.#evaluate(identifier));
    return !isDefault && getOrCreate(this.#verdicts, variable, passes) ? name : undefined;
  }

  #isImported(value: AnyNode | undefined, name: HelperName, isDefault: boolean): boolean {
    if (value?.type !== "CallExpression" || value.callee.type !== "Identifier") return false;
    if (isDefault && /^_interopRequireDefault\d*$/.test(value.callee.name))
      return this.#isImported(value.arguments[0], name, false);
    const at = this.modules.get(value.callee.name)?.start;
    if (at === undefined || this.source.packageAt(at)?.name !== "@babel/runtime") return false;
    return basename(this.source.fileAt(at) ?? "") === `${name}.js`;
  }

  /** The function, made apart from the program with the functions that it calls. */
  #evaluate(helper: Identifier): unknown {
    const texts = new Map<string, string>();
    const pending = [helper];
    for (const identifier of pending) {
      const variable = this.variables.find(identifier);
      if (texts.has(identifier.name) || (variable === undefined && GLOBALS.has(identifier.name))) continue;
      const code = variable && definitionOf(variable);
      const maker = code?.type === "CallExpression" ? code.callee : code;
      const names = code && maker && isFunctionNode(maker) && outerNames(code, this.variables);
      if (!code || !names) return undefined;
      texts.set(identifier.name, countedText(code, this.source));
      pending.push(...names);
    }
    return evaluateFunction(texts, helper.name);
  }
}

// Packages copy properties in loops, to export them, mix them in or apply defaults. The analysis would take each
// key to hold any of the values. So the body of such a loop becomes a function, which it can copy for each key.

import type { AnyNode, CallExpression, ForInStatement, ForOfStatement, Identifier } from "acorn";
import { studyArguments } from "./arguments.js";
import { declareInBlock, findHeldValues, type HeldValue } from "./copied-values.js";
import { expression, replace, statements } from "./snippets.js";
import { assignsAny, awaits, describe, isFunctionNode, isNamed, memberName, walk } from "./syntax.js";
import type { Variables } from "./variables.js";

/** (source, key, body, listsAll): calls `body(key, source)`, for a key that was listed in the source. */
const WITH_KEY = "%withKey";

const DEFINERS = /defineProperty$|^__(defProp|createBinding)\d*$/;
const LEAVING = ["Break", "Continue", "Return"].map((kind) => `${kind}Statement`);

function isKeyedBy(node: AnyNode, key: string): boolean {
  return node.type === "MemberExpression" && node.computed && isNamed(node.property, key);
}

function some(root: AnyNode, test: (node: AnyNode) => boolean, entersFunctions = true): boolean {
  let found = false;
  walk(root, (node) => {
    found ||= test(node);
    return !found && (entersFunctions || !isFunctionNode(node));
  });
  return found;
}

function storesUnder(node: AnyNode, key: string): boolean {
  if (node.type === "AssignmentExpression") return isKeyedBy(node.left, key);
  if (node.type !== "CallExpression") return false;
  return DEFINERS.test(describe(node.callee)) && node.arguments.some((argument) => isNamed(argument, key));
}

/** The name of the only parameter of a function that can see no others. */
function keyParameterOf(callback: AnyNode | undefined): string | undefined {
  if (callback === undefined || !isFunctionNode(callback) || callback.params.length !== 1) return undefined;
  const [key] = callback.params;
  return key.type === "Identifier" && studyArguments(callback, false) === undefined ? key.name : undefined;
}

function copies(body: AnyNode, source: string, key: string, held: HeldValue[] = []): boolean {
  function isCopy(node: AnyNode): boolean {
    const readsSameKey =
      node.type !== "AssignmentExpression" ||
      some(node.right, (part) => isKeyedBy(part, key)) ||
      held.some(({ name }) => isNamed(node.right, name.name));
    return storesUnder(node, key) && readsSameKey;
  }
  return some(body, isCopy) && !assignsAny(body, [source, key]);
}

function isCaptured(body: AnyNode, name: string): boolean {
  return some(body, (node) => isFunctionNode(node) && some(node, (inner) => isNamed(inner, name)));
}

function canBeFunction(body: AnyNode, held: HeldValue[]): boolean {
  function isBound(node: AnyNode): boolean {
    if (held.some(({ statement }) => statement === node)) return false;
    if (node.type === "VariableDeclaration") return node.kind !== "let" && node.kind !== "const";
    return [...LEAVING, "YieldExpression", "AwaitExpression"].includes(node.type);
  }
  return !some(body, isBound, false) && !awaits(body);
}

/** Whether it is the built-in `Object.keys` or `Object.getOwnPropertyNames`, or a bundler's constant for the latter. */
function listsKeys(callee: AnyNode, variables: Variables): boolean {
  if (callee.type === "MemberExpression") {
    const isOfObject = isNamed(callee.object, "Object") && variables.find(callee.object) === undefined;
    return (
      isOfObject && !callee.computed && ["keys", "getOwnPropertyNames"].includes(memberName(callee) ?? "")
    );
  }
  const variable = callee.type === "Identifier" ? variables.find(callee) : undefined;
  const [declaration, ...others] = variable?.declarations ?? [];
  const value = declaration?.type === "VariableDeclarator" ? declaration.init : undefined;
  const isConstant = others.length === 0 && variable?.writes.length === 0;
  return isConstant && value?.type === "MemberExpression" && listsKeys(value, variables);
}

/** The `source` of `Object.keys(source)` and the like. */
function listed(node: AnyNode, variables: Variables): AnyNode | undefined {
  return node.type === "CallExpression" && listsKeys(node.callee, variables) ? node.arguments[0] : undefined;
}

function listsAll(node: AnyNode): boolean {
  return node.type === "CallExpression" && describe(node.callee) !== "Object.keys";
}

/** Whether no call in a loop's body can change the variable: only the function that declares it does so. */
function isSafeFromCalls(identifier: Identifier, variables: Variables): boolean {
  const variable = variables.find(identifier);
  if (variable === undefined) return false;
  const { owner, writes, declarations } = variable;
  const mayBeResumed = isFunctionNode(owner) && owner.generator && writes.length + declarations.length > 1;
  return !mayBeResumed && writes.every((write) => write.owner === owner);
}

function outlineLoop(loop: ForInStatement | ForOfStatement, variables: Variables): void {
  const { left, body } = loop;
  const source = loop.type === "ForInStatement" ? loop.right : listed(loop.right, variables);
  const key = left.type === "VariableDeclaration" ? left.declarations[0].id : left;
  if (source?.type !== "Identifier" || key.type !== "Identifier") return;
  const held = findHeldValues(body, (value) => isKeyedBy(value, key.name), variables);
  if (!copies(body, source.name, key.name, held) || !canBeFunction(body, held)) return;
  if (!isSafeFromCalls(source, variables) || !isSafeFromCalls(key, variables)) return;
  const isPerPass = left.type === "VariableDeclaration" && left.kind !== "var";
  if (!isPerPass && isCaptured(body, key.name)) return;

  for (const value of held) declareInBlock(value);
  const parameters = isCaptured(body, source.name) ? "KEY" : "KEY, SOURCE";
  const holes = { WITH_KEY, KEY: key.name, SOURCE: source.name };
  const outlined = expression(`(${parameters}) => {}`, body.start, holes);
  Object.assign(outlined, {
    body: { type: "BlockStatement", body: [body], start: body.start, end: body.end },
  });
  const [call] = statements(`WITH_KEY(SOURCE, KEY, BODY, ${listsAll(loop.right)})`, body.start, {
    ...holes,
    BODY: outlined,
  });
  Object.assign(loop, { body: call });
}

function outlineCallback(
  { callee, arguments: [callback, ...others] }: CallExpression,
  variables: Variables,
): void {
  if (callee.type !== "MemberExpression" || memberName(callee) !== "forEach" || others.length > 0) return;
  const source = listed(callee.object, variables);
  const key = keyParameterOf(callback);
  if (source?.type !== "Identifier" || key === undefined || !copies(callback, source.name, key)) return;
  if (!isSafeFromCalls(source, variables)) return;
  const holes = { WITH_KEY, KEY: "%key", SOURCE: source.name, BODY: { ...callback } };
  replace(
    callback,
    expression(`(KEY) => WITH_KEY(SOURCE, KEY, BODY, ${listsAll(callee.object)})`, callback.start, holes),
  );
}

/** The strings of `["a", "b"]` or `"a b".split(" ")`. */
function namesListedBy(node: AnyNode): string[] | undefined {
  const textOf = (part: AnyNode | null | undefined): string | undefined =>
    part?.type === "Literal" && typeof part.value === "string" ? part.value : undefined;
  if (node.type === "ArrayExpression") {
    const names = node.elements.map(textOf);
    return names.every((name) => name !== undefined) ? names : undefined;
  }
  if (
    node.type !== "CallExpression" ||
    node.callee.type !== "MemberExpression" ||
    node.arguments.length !== 1
  )
    return undefined;
  const separator = memberName(node.callee) === "split" ? textOf(node.arguments[0]) : undefined;
  return separator === undefined ? undefined : textOf(node.callee.object)?.split(separator);
}

/** `Object.defineProperty(target, "on" + key, …)` */
function definesAfter(node: AnyNode, key: string): boolean {
  if (node.type !== "CallExpression" || memberName(node.callee) !== "defineProperty") return false;
  const name = node.arguments[1];
  return (
    name?.type === "BinaryExpression" && name.operator === "+" && some(name, (part) => isNamed(part, key))
  );
}

/** `["push", "pop"].forEach((name) => { List.prototype[name] = … })` becomes a call for each name. */
function unrollNames(call: CallExpression): void {
  const {
    callee,
    arguments: [callback, ...others],
  } = call;
  if (callee.type !== "MemberExpression" || memberName(callee) !== "forEach" || others.length > 0) return;
  const names = namesListedBy(callee.object);
  const key = keyParameterOf(callback);
  if (
    names === undefined ||
    key === undefined ||
    !some(callback, (node) => storesUnder(node, key) || definesAfter(node, key))
  )
    return;
  const text = `FOR_NAMES(BODY, ${names.map((name) => JSON.stringify(name))})`;
  replace(call, expression(text, call.start, { FOR_NAMES: "%forNames", BODY: callback }));
}

export function outlineCopyLoops(root: AnyNode, variables: Variables): void {
  const found: AnyNode[] = [];
  walk(root, (node) => found.push(node));
  for (const node of found.reverse()) {
    if (node.type === "ForInStatement" || node.type === "ForOfStatement") outlineLoop(node, variables);
    if (node.type === "CallExpression") outlineCallback(node, variables);
    if (node.type === "CallExpression") unrollNames(node);
  }
}

// Babel lists the members of a class for `_createClass` to define in a loop, where the analysis would take
// each name to mean any of the methods. Here that loop is unrolled.

import type { AnyNode, CallExpression, Program } from "acorn";
import { expression, replace } from "./snippets.js";
import { memberName, walk } from "./syntax.js";

const HELPER_NAME = /^_createClass\d*$/;

interface Member {
  key: AnyNode;
  /** `value`, or `get` and `set`. */
  parts: Record<string, AnyNode>;
}

/** As `_createClass(…)`, or as `(0, _createClass2.default)(…)` from Babel's runtime. */
function isHelper(callee: AnyNode): boolean {
  if (callee.type === "SequenceExpression")
    return isHelper(callee.expressions[callee.expressions.length - 1]);
  if (callee.type === "MemberExpression") return memberName(callee) === "default" && isHelper(callee.object);
  return callee.type === "Identifier" && HELPER_NAME.test(callee.name);
}

function memberIn(node: AnyNode | null): Member | undefined {
  if (node?.type !== "ObjectExpression") return undefined;
  const found: Record<string, AnyNode> = {};
  for (const property of node.properties) {
    if (property.type !== "Property" || property.key.type !== "Identifier" || property.computed)
      return undefined;
    found[property.key.name] = property.value;
  }
  const { key, ...parts } = found;
  const isKnown = Object.keys(parts).every((name) => ["value", "get", "set"].includes(name));
  return key && isKnown ? { key, parts } : undefined;
}

function definitions(list: AnyNode | undefined, owner: string): AnyNode[] | undefined {
  if (list === undefined || (list.type === "Literal" && list.raw === "null")) return [];
  if (list.type !== "ArrayExpression") return undefined;
  const members = list.elements.map(memberIn);
  if (!members.every((member) => member !== undefined)) return undefined;
  return members.map(({ key, parts }) => {
    const names = Object.keys(parts);
    const attributes = [
      ...names.map((name) => `${name}: PART_${name}`),
      "enumerable: false, configurable: true",
    ];
    if ("value" in parts) attributes.push("writable: true");
    const holes = Object.fromEntries(names.map((name) => [`PART_${name}`, parts[name]]));
    const text = `Object.defineProperty(${owner}, KEY, { ${attributes} })`;
    return expression(text, key.start, { ...holes, KEY: key, CLASS: "%defined" });
  });
}

function unroll(call: CallExpression): void {
  const [subject, ofPrototype, ofClass] = call.arguments;
  const [methods, statics] = [definitions(ofPrototype, "CLASS.prototype"), definitions(ofClass, "CLASS")];
  if (methods === undefined || statics === undefined || methods.length + statics.length === 0) return;
  const steps = Object.fromEntries(
    [...methods, ...statics].map((step, position) => [`STEP${position}`, step]),
  );
  const text = `((CLASS) => { ${Object.keys(steps).join(";")}; return HELPER(CLASS); })(SUBJECT)`;
  const holes = { ...steps, CLASS: "%defined", HELPER: call.callee, SUBJECT: subject };
  replace(call, expression(text, call.start, holes));
}

export function unrollBabelClasses(program: Program): void {
  walk(program, (node) => {
    if (node.type === "CallExpression" && isHelper(node.callee)) unroll(node);
  });
}

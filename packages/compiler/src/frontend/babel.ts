// Babel's classes call helpers that all of them share, in which the analysis would take each name to mean any
// method, and each class to extend any other. Here such a call becomes what the helper does.
import type { AnyNode, CallExpression } from "acorn";
import type { BabelHelpers } from "./babel-helpers.js";
import type { HelperName } from "./babel-trials.js";
import { expression, replace } from "./snippets.js";
import { isNamed, memberName, walk } from "./syntax.js";

const FIELD =
  "Object.defineProperty(OBJECT, KEY, { value: VALUE, enumerable: true, configurable: true, writable: true })";

interface Member {
  key: AnyNode;
  /** `value`, or `get` and `set`. */
  parts: Record<string, AnyNode>;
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

function inlineField(call: CallExpression): void {
  const [object, key, value, ...others] = call.arguments;
  const isOfInstance = object?.type === "ThisExpression" || isNamed(object, "_this");
  if (!isOfInstance || key?.type !== "Literal" || value === undefined || others.length > 0) return;
  replace(call, expression(FIELD, call.start, { OBJECT: object, KEY: key, VALUE: value }));
}

/** A plain function can run on the object that exists, as it does where there is no `Reflect`. */
function superCallText(parameters: string, list: string, plainCall: string, operands: string): string {
  return `((self, parent, ${parameters}) => {
    const made = typeof parent === "function" && KIND(parent) === "class"
      ? Reflect.construct(parent, ${list}, Object.getPrototypeOf(self).constructor)
      : parent.${plainCall};
    return made && (typeof made === "object" || typeof made === "function") ? made : self;
  })(this, Object.getPrototypeOf(DERIVED), ${operands})`;
}

/** Undefined unless each argument is written out. */
function listedArguments(list: AnyNode | undefined): AnyNode[] | undefined {
  if (list === undefined) return [];
  if (list.type !== "ArrayExpression") return undefined;
  const { elements } = list;
  return elements.every((one) => one && one.type !== "SpreadElement") ? (elements as AnyNode[]) : undefined;
}

function inlineSuperCall(call: CallExpression): void {
  const [self, derived, list] = call.arguments;
  if (self?.type !== "ThisExpression" || derived?.type !== "Identifier") return;
  const given = listedArguments(list);
  const operands = Object.fromEntries((given ?? []).map((node, position) => [`OPERAND${position}`, node]));
  const names = given?.map((_, position) => `value${position}`).join();
  const text = given
    ? superCallText(`${names}`, `[${names}]`, `call(self, ${names})`, Object.keys(operands).join())
    : superCallText("values", "values", "apply(self, values)", "[...LIST]");
  replace(
    call,
    expression(text, call.start, { ...operands, KIND: "%functionKind", DERIVED: derived, LIST: list }),
  );
}

function inlineConstruct(call: CallExpression): void {
  const [, list, target] = call.arguments;
  if (isNamed(list, "arguments") && memberName(target) === "constructor")
    replace(call.callee, expression("Reflect.construct", call.start));
}

const inliners: Record<HelperName, (call: CallExpression) => void> = {
  createClass: unroll,
  defineProperty: inlineField,
  callSuper: inlineSuperCall,
  construct: inlineConstruct,
  isNativeReflectConstruct(call) {
    if (call.arguments.length === 0) replace(call, expression("true", call.start));
  },
};

export function inlineBabelHelpers(roots: AnyNode[], helpers: BabelHelpers): void {
  const calls: [CallExpression, HelperName][] = [];
  for (const root of roots) {
    walk(root, (node) => {
      if (node.type !== "CallExpression" || node.arguments.some(({ type }) => type === "SpreadElement"))
        return;
      const name = helpers.calledBy(node.callee);
      if (name !== undefined) calls.push([node, name]);
    });
  }
  // The innermost go first, since a call that is replaced takes copies of its operands.
  for (const [call, name] of calls.reverse()) inliners[name](call);
}

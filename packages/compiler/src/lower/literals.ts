import type { AnyNode, ObjectExpression, Property, SpreadElement } from "acorn";
import { isFunctionNode, memberName } from "../frontend/syntax.js";
import type { Template, Value } from "../ir/ir.js";
import { linkedTemplate } from "../ir/ir.js";
import {
  IS_MODULE,
  internalKey,
  isPublic,
  type Key,
  nameOfKey,
  PROTOTYPE_LINK,
  TO_STRING_TAG,
} from "../ir/keys.js";
import { refusals } from "../refusals.js";
import { nameOf } from "./bindings.js";
import { lowerNew } from "./calls.js";
import { lowerClass } from "./classes.js";
import type { Context } from "./context.js";
import { lowerExpression } from "./expressions.js";
import { lowerFunction } from "./functions.js";
import { InitialProperties } from "./initial-properties.js";
import { staticKey } from "./members.js";
import { lowerEffect } from "./operators.js";

/** Lowers an expression that, if it is an anonymous function or class, takes the given name. */
export function lowerNamed(cx: Context, node: AnyNode, name: string): Value {
  if (!isFunctionNode(node) && node.type !== "ClassExpression") return lowerExpression(cx, node);
  const ownName = node.id ? nameOf(cx, node.id) : name;
  return isFunctionNode(node) ? lowerFunction(cx, node, ownName) : lowerClass(cx, node, ownName);
}

/** The same, for a place that may hold the value for ever. An object that is made there is then `single`. */
export function lowerHeld(cx: Context, node: AnyNode, name: string, single: boolean): Value {
  if (!single) return lowerNamed(cx, node, name);
  cx.at = node.start;
  if (node.type === "ObjectExpression") return lowerObject(cx, node, true);
  if (node.type === "NewExpression") return lowerNew(cx, node, true);
  if (node.type === "SequenceExpression") {
    for (const effect of node.expressions.slice(0, -1)) lowerEffect(cx, effect);
    return lowerHeld(cx, node.expressions[node.expressions.length - 1], "", true);
  }
  const parent = createdFrom(cx, node);
  if (parent === undefined) return lowerNamed(cx, node, name);
  const link = cx.intrinsic("asPrototype", lowerExpression(cx, parent));
  return cx.emit({ op: "allocate", template: linkedTemplate(), single }, link);
}

/** The operand of `Object.create(parent)`. */
function createdFrom(cx: Context, node: AnyNode): AnyNode | undefined {
  if (node.type !== "CallExpression" || node.callee.type !== "MemberExpression") return undefined;
  const [parent, ...others] = node.arguments;
  const creates = cx.isGlobal(node.callee.object, "Object") && memberName(node.callee) === "create";
  return creates && others.length === 0 && parent?.type !== "SpreadElement" ? parent : undefined;
}

/** Lets an anonymous function or class take its name from a key that is known only at run time. */
export function nameAfterKey(cx: Context, node: AnyNode, closure: Value, key: Value): void {
  if ((isFunctionNode(node) || node.type === "ClassExpression") && !node.id) {
    cx.emit({ op: "set" }, closure, cx.constant(internalKey("$key")), key);
  }
}

export function functionNameFor(key: Key | undefined, kind?: string): string {
  if (key === undefined) return "";
  if (kind === "get" || kind === "set") return `${kind} ${functionNameFor(key)}`;
  return typeof key !== "string" && key.kind === "symbol" ? `[${key.name}]` : nameOfKey(key);
}

export function lowerArray(cx: Context, elements: (AnyNode | null)[]): Value {
  const lowerElement = (node: AnyNode | null): Value =>
    node ? lowerExpression(cx, node) : cx.emit({ op: "absent" });
  const firstSpread = elements.findIndex((node) => node?.type === "SpreadElement");
  const leading = firstSpread < 0 ? elements : elements.slice(0, firstSpread);
  const array = cx.emitAll({ op: "newArray" }, leading.map(lowerElement));
  for (const node of elements.slice(leading.length)) {
    if (node?.type === "SpreadElement") cx.support("appendAll", array, lowerExpression(cx, node.argument));
    else cx.intrinsic("appendElement", array, lowerElement(node));
  }
  return array;
}

function keyOf(cx: Context, property: Property | SpreadElement): Key | undefined {
  return property.type === "Property" ? staticKey(cx, property.key, property.computed) : undefined;
}

function isAccessor(property: Property | SpreadElement): property is Property & { kind: "get" | "set" } {
  return property.type === "Property" && property.kind !== "init";
}

function setsPrototype(cx: Context, property: Property | SpreadElement): boolean {
  return (
    property.type === "Property" &&
    !property.computed &&
    !property.shorthand &&
    !property.method &&
    keyOf(cx, property) === "__proto__"
  );
}

const FLAT_VALUES = ["Literal", "UnaryExpression", "Identifier", "MemberExpression"];

/** Such as a row of a table of constants. As a static object, it mostly takes no RAM, and no code to make it. */
function isFlatRecord(node: AnyNode): boolean {
  const isFlat = (property: Property | SpreadElement): boolean =>
    property.type === "Property" && FLAT_VALUES.includes(property.value.type);
  return node.type === "ObjectExpression" && node.properties.every(isFlat);
}

/** The properties up to the first spread or computed key make the template. The others are added one by one. */
export function lowerObject(
  cx: Context,
  node: ObjectExpression,
  single = false,
  builtinPath?: string,
): Value {
  const initial = new InitialProperties();
  const isNamespace = cx.unit.prepared.namespaces.has(node);
  if (isNamespace) {
    initial.add(PROTOTYPE_LINK, cx.constant(null), false);
    initial.add(TO_STRING_TAG, cx.constant("Module"), false);
    initial.add(IS_MODULE, cx.constant(true), false);
  }
  let count = 0;
  for (const property of node.properties) {
    const key = keyOf(cx, property);
    if (key === undefined || property.type !== "Property") break;
    const enumerable = isPublic(key) && builtinPath === undefined;
    if (setsPrototype(cx, property)) {
      const parent = cx.support("literalPrototype", lowerExpression(cx, property.value));
      initial.add(PROTOTYPE_LINK, parent, false);
    } else {
      const isStatic = single && isFlatRecord(property.value);
      initial.add(
        key,
        lowerHeld(cx, property.value, functionNameFor(key, property.kind), isStatic),
        enumerable,
        property.kind,
      );
    }
    count++;
  }

  const remaining = node.properties.slice(count);
  if (remaining.some((property) => setsPrototype(cx, property))) return cx.refuse(refusals.protoProperty);
  const lateAccessors = remaining.filter(isAccessor);
  for (const property of lateAccessors) {
    const key = keyOf(cx, property);
    if (key !== undefined)
      initial.add(
        key,
        lowerNamed(cx, property.value, functionNameFor(key, property.kind)),
        false,
        property.kind,
      );
  }
  const laterKeys = new Set(
    remaining.flatMap((property) => (isAccessor(property) ? [] : (keyOf(cx, property) ?? []))),
  );
  const later = [...laterKeys]
    .filter((key) => !initial.has(key))
    .map((key) => ({ key, enumerable: isPublic(key) }));
  const template: Template = { kind: "object", name: "Object", builtinPath, ...initial.describe(later) };
  if (lateAccessors.length > 0) template.completedLater = true;
  cx.at = node.start;
  const object = cx.emitAll({ op: "allocate", template, single }, initial.values);
  for (const property of remaining) addProperty(cx, object, property);
  if (isNamespace) cx.intrinsic("freeze", object);
  return object;
}

function addProperty(cx: Context, object: Value, property: Property | SpreadElement): void {
  cx.at = property.start;
  if (property.type === "SpreadElement") {
    cx.emit({ op: "copyProperties" }, object, lowerExpression(cx, property.argument));
  } else if (property.kind !== "init") {
    const key = keyOf(cx, property);
    if (key === undefined) cx.refuse(refusals.dynamicAccessor);
    else cx.emit({ op: "define" }, object, cx.constant(key));
  } else {
    const known = keyOf(cx, property);
    const key =
      known === undefined ? cx.unary("toKey", lowerExpression(cx, property.key)) : cx.constant(known);
    const value = lowerNamed(cx, property.value, functionNameFor(known));
    if (known === undefined) nameAfterKey(cx, property.value, value, key);
    cx.emit({ op: "define" }, object, key, value);
  }
}

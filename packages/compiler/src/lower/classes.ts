import type { MethodDefinition, PropertyDefinition } from "acorn";
import type { ClassScopes, FunctionScopes } from "../frontend/binding.js";
import type { ClassNode, Initializer } from "../frontend/syntax.js";
import {
  CALLEE,
  FIRST_PARAMETER,
  type IrFunction,
  linkedTemplate,
  type Template,
  type Value,
} from "../ir/ir.js";
import { internalKey, isPublic, PROTOTYPE_LINK } from "../ir/keys.js";
import { getOrCreate, memoize } from "../memoize.js";
import { twinInNode } from "../node-twins.js";
import { refusals } from "../refusals.js";
import { initializeBinding, inScopeOf, readBinding } from "./bindings.js";
import { applyBrand, createBrand } from "./brands.js";
import { callSuper } from "./calls.js";
import type { Context } from "./context.js";
import { lowerExpression } from "./expressions.js";
import {
  bindReceiver,
  captureFields,
  captureValues,
  defineFunction,
  type Heading,
  lowerBody,
  lowerFunction,
} from "./functions.js";
import { InitialProperties } from "./initial-properties.js";
import { functionNameFor, lowerNamed, nameAfterKey } from "./literals.js";
import { staticKey } from "./members.js";
import type { Signature } from "./parameters.js";
import { bindParameters, signatureFor, signatureOf } from "./parameters.js";
import { lowerStatements } from "./statements.js";
import type { Unit } from "./unit.js";

const CHECKS_RECEIVER = internalKey("$checksReceiver");

interface Members {
  ofPrototype: InitialProperties;
  ofClass: InitialProperties;
  computed: { isStatic: boolean; key: Value; method: Value }[];
}

/**
 * A class is two ordinary objects: its prototype, and a closure whose code is the constructor. Defined at the
 * top level they are single, so that every link to them and every method is a constant that takes no memory.
 */
export function lowerClass(cx: Context, node: ClassNode, name: string, builtinPath?: string): Value {
  const scopes = cx.unit.scopes.classes.get(node) as ClassScopes;
  return inScopeOf(cx, node, () => {
    const single = cx.scope.runsOnce;
    if (scopes.brand) createBrand(cx, scopes.brand);
    const { ofPrototype, ofClass, computed } = lowerMembers(cx, node, scopes);
    if (cx.unit.source.isBuiltin) shareAliases(ofPrototype, name, builtinPath);
    const lateStatics = lowerLeadingStatics(cx, node, scopes, ofClass, builtinPath === undefined);
    cx.at = node.start;

    const prototypeTemplate = getOrCreate(cx.unit.templates, node.body, (): Template => {
      const shape = ofPrototype.describe([{ key: "constructor", enumerable: false }]);
      return { ...prototypeHeading(name, builtinPath, cx.unit.source.isBuiltin), ...shape };
    });
    if (ofClass.has(CHECKS_RECEIVER)) tieMethods(cx, node, prototypeTemplate);
    const prototype = cx.emitAll({ op: "allocate", template: prototypeTemplate, single }, ofPrototype.values);

    const { activation } = scopes.construction.parameters;
    const captured = captureValues(cx, activation);
    for (const [position, { key }] of captureFields(cx.unit, activation).entries()) {
      ofClass.add(key, captured[position], false);
    }
    ofClass.add("prototype", prototype, false);
    const template = getOrCreate(cx.unit.templates, node, (): Template => {
      const instances = linkedTemplate("instance", name);
      const code = defineConstructor(cx.unit, node, scopes, name);
      return { kind: "function", name, builtinPath, code, instances, ...ofClass.describe() };
    });
    const self = cx.emitAll({ op: "allocate", template, single }, ofClass.values);
    cx.emit({ op: "writeSlot", key: "constructor" }, prototype, self);

    for (const { isStatic, key, method } of computed)
      cx.emit({ op: "define" }, isStatic ? self : prototype, key, method);
    initializeBinding(cx, scopes.self, self);
    initializeBinding(cx, scopes.prototype, prototype);
    if (scopes.brand && !single) applyBrand(cx, self, scopes.brand);
    for (const member of lateStatics) {
      if (member.type === "StaticBlock") inScopeOf(cx, member, () => lowerStatements(cx, member.body));
      else defineField(cx, self, member, scopes);
    }
    return self;
  });
}

/** Makes such as `Set.prototype.keys` the same function as `values`, where Node does. */
function shareAliases(members: InitialProperties, name: string, builtinPath: string | undefined): void {
  const twin = twinInNode(prototypeHeading(name, builtinPath, true));
  for (const key of members.keys) {
    const first = members.get(twin?.own(key)?.firstName ?? key);
    if (first !== undefined) members.add(key, first, false);
  }
}

function prototypeHeading(name: string, path: string | undefined, isBuiltinPrototype: boolean): Template {
  const builtinPath = path && `${path}.prototype`;
  return { kind: "object", name: `${name}.prototype`, isBuiltinPrototype, builtinPath, fields: [] };
}

/** Those under a symbol are left out, and so is the one accessor that in Node is a constant. */
function tieMethods(cx: Context, node: ClassNode, home: Template): void {
  for (const member of node.body.body) {
    if (member.type !== "MethodDefinition" || member.static || member.kind === "constructor") continue;
    const key = staticKey(cx, member.key, member.computed);
    if (typeof key !== "string" || key === "BYTES_PER_ELEMENT") continue;
    const { activation } = (cx.unit.scopes.functions.get(member.value) as FunctionScopes).parameters;
    const code = cx.unit.templates.get(activation)?.code;
    if (code) code.home = home;
  }
}

function lowerMembers(cx: Context, node: ClassNode, scopes: ClassScopes): Members {
  const members: Members = {
    ofPrototype: new InitialProperties(),
    ofClass: new InitialProperties(),
    computed: [],
  };
  if (node.superClass) {
    const parent = lowerExpression(cx, node.superClass);
    members.ofPrototype.add(PROTOTYPE_LINK, cx.emit({ op: "heritage" }, parent), false);
    members.ofClass.add(PROTOTYPE_LINK, parent, false);
  }
  for (const member of node.body.body) {
    if (member.type === "StaticBlock") continue;
    if (member.type === "MethodDefinition") {
      if (member.kind !== "constructor") lowerMethod(cx, member, members);
      continue;
    }
    const keyBinding = scopes.fieldKeys.get(member);
    if (keyBinding) initializeBinding(cx, keyBinding, cx.unary("toKey", lowerExpression(cx, member.key)));
  }
  return members;
}

function lowerMethod(
  cx: Context,
  member: MethodDefinition,
  { ofClass, ofPrototype, computed }: Members,
): void {
  cx.at = member.start;
  const key = staticKey(cx, member.key, member.computed);
  const method = lowerFunction(cx, member.value, functionNameFor(key, member.kind));
  if (key === "prototype" && member.static) {
    cx.support("raiseTypeError", cx.constant("A class cannot have a static member named 'prototype'"));
  } else if (key !== undefined && (key !== "constructor" || member.static)) {
    (member.static ? ofClass : ofPrototype).add(key, method, false, member.kind);
  } else if (member.kind === "method") {
    const computedKey = cx.unary("toKey", lowerExpression(cx, member.key));
    nameAfterKey(cx, member.value, method, computedKey);
    computed.push({ isStatic: member.static, key: computedKey, method });
  } else {
    cx.refuse(refusals.dynamicAccessor);
  }
}

/** Static fields that do not need the class are evaluated before it, and so always exist. Gives the others. */
function lowerLeadingStatics(
  cx: Context,
  node: ClassNode,
  scopes: ClassScopes,
  ofClass: InitialProperties,
  enumerable: boolean,
): Initializer[] {
  const statics = node.body.body.filter(
    (member): member is Initializer =>
      member.type === "StaticBlock" || (member.type === "PropertyDefinition" && member.static),
  );
  for (const [position, member] of statics.entries()) {
    if (member.type === "StaticBlock" || scopes.needingClass.has(member)) return statics.slice(position);
    const key = staticKey(cx, member.key, member.computed);
    if (key === undefined) return statics.slice(position);
    const value = member.value ? lowerNamed(cx, member.value, functionNameFor(key)) : cx.constant(undefined);
    ofClass.add(key, value, enumerable && isPublic(key));
  }
  return [];
}

function defineField(cx: Context, object: Value, member: PropertyDefinition, scopes: ClassScopes): void {
  cx.at = member.start;
  const known = staticKey(cx, member.key, member.computed);
  const keyBinding = scopes.fieldKeys.get(member);
  const key = known === undefined && keyBinding ? readBinding(cx, keyBinding) : cx.constant(known);
  const value = member.value ? [lowerNamed(cx, member.value, functionNameFor(known))] : [];
  if (member.value && known === undefined) nameAfterKey(cx, member.value, value[0], key);
  cx.emit({ op: "define" }, object, key, ...value);
}

function defineConstructor(unit: Unit, node: ClassNode, scopes: ClassScopes, name: string): IrFunction {
  const members = node.body.body;
  const fields = members.filter(
    (member): member is PropertyDefinition => member.type === "PropertyDefinition" && !member.static,
  );
  const written = members.find(
    (member): member is MethodDefinition =>
      member.type === "MethodDefinition" && member.kind === "constructor",
  );

  function define(signature: Signature, body: (cx: Context) => void): IrFunction {
    const heading: Heading = {
      name,
      at: (written ?? node).start,
      role: "constructor",
      flavor: "class",
      ...signature,
    };
    return defineFunction(unit, scopes.construction.parameters, heading, (cx) => {
      const receiver = bindReceiver(cx, scopes.construction);
      cx.construction = {
        receiver,
        callee: cx.emit({ op: "parameter", index: CALLEE }),
        isDerived: node.superClass !== null,
        ready: cx.newLocal(node.superClass ? cx.emit({ op: "absent" }) : cx.constant(true)),
        initializeFields: () => {
          const [self] = scopes.construction.parameters.declared;
          if (self.usedEarly) initializeBinding(cx, self, receiver);
          if (scopes.brand) applyBrand(cx, receiver, scopes.brand);
          for (const field of fields) defineField(cx, receiver, field, scopes);
        },
      };
      if (!node.superClass) cx.construction.initializeFields();
      body(cx);
    });
  }

  function forwarding(parameterCount: number, hasRest: boolean): IrFunction {
    return define({ parameterCount, hasRest, arity: 0 }, (cx) => {
      const positions = Array.from(
        { length: parameterCount + Number(hasRest) },
        (_, n) => FIRST_PARAMETER + n,
      );
      const args = positions.map((index) => cx.emit({ op: "parameter", index }));
      callSuper(cx, args, hasRest);
    });
  }

  if (written) {
    return define(signatureFor(written.value, scopes.construction), (cx) => {
      bindParameters(cx, written.value, scopes.construction);
      lowerBody(cx, written.value, scopes.construction);
    });
  }
  if (!node.superClass) return define(signatureOf([]), () => {});
  return { ...forwarding(0, true), forArgumentCount: memoize((count) => forwarding(count, false)) };
}

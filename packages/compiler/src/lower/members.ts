import type { AnyNode, MemberExpression } from "acorn";
import type { Binding } from "../frontend/binding.js";
import type { Value } from "../ir/ir.js";
import { internalKey, type Key, type SpecialKey, wellKnownSymbols } from "../ir/keys.js";
import { refusals } from "../refusals.js";
import { assignIdentifier, readBinding, readIdentifier, readThis } from "./bindings.js";
import { checkBrand } from "./brands.js";
import { branchOn } from "./conditions.js";
import type { Context } from "./context.js";
import { lowerExpression } from "./expressions.js";

export function wellKnownSymbol(cx: Context, node: AnyNode): SpecialKey | undefined {
  if (node.type !== "MemberExpression" || node.computed || !cx.isGlobal(node.object, "Symbol"))
    return undefined;
  return node.property.type === "Identifier" ? wellKnownSymbols.get(node.property.name) : undefined;
}

/** The key, where the syntax alone gives it. */
export function staticKey(cx: Context, node: AnyNode, computed: boolean): Key | undefined {
  if (node.type === "PrivateIdentifier") return cx.unit.keyOf(cx.bindingOf(node) as Binding);
  let name: string;
  if (node.type === "Identifier" && !computed) name = node.name;
  else if (node.type === "Literal" && !node.regex) name = String(node.value);
  else return wellKnownSymbol(cx, node);
  return cx.unit.source.isBuiltin && name.startsWith("$") ? internalKey(name) : name;
}

export function lowerKey(cx: Context, node: AnyNode, computed: boolean): Value {
  const isNumber = node.type === "Literal" && typeof node.value === "number";
  const key = isNumber ? undefined : staticKey(cx, node, computed);

  return key === undefined ? lowerExpression(cx, node) : cx.constant(key);
}

export interface Member {
  object: Value;
  key: Value;
  /** For `super.x`: the `this` that accessors and methods get. */
  receiver?: Value;
}

export function lowerMember(cx: Context, node: MemberExpression): Member {
  let object: Value;
  let receiver: Value | undefined;
  if (node.object.type === "Super") {
    const home = cx.bindingOf(node.object);
    receiver = readThis(cx, cx.unit.scopes.receivers.get(node.object));
    object = home ? cx.intrinsic("prototypeOf", readBinding(cx, home)) : cx.refuse(refusals.superInLiteral);
  } else {
    object = lowerExpression(cx, node.object);
    if (node.optional) object = leaveChainIfNullish(cx, object);
  }
  cx.at = node.property.start;
  const key = lowerKey(cx, node.property, node.computed);
  cx.at = node.property.start;
  checkBrand(cx, object, node.property);
  return { object, key, receiver };
}

export function readMember(cx: Context, { object, key, receiver }: Member, isCallee = false): Value {
  if (cx.constantOf(key) === "__proto__") return cx.support("readProto", object);
  return cx.emit({ op: "get", isCallee }, object, key, ...(receiver === undefined ? [] : [receiver]));
}

/** A variable or property whose operands have been evaluated. */
export interface Place {
  read(): Value;
  write(value: Value): void;
}

export function lowerPlace(cx: Context, node: AnyNode): Place {
  if (node.type === "Identifier") {
    return { read: () => readIdentifier(cx, node), write: (value) => assignIdentifier(cx, node, value) };
  }
  const member = lowerMember(cx, node as MemberExpression);
  const { object, key, receiver } = member;
  return {
    read: () => readMember(cx, member),
    write(value) {
      if (cx.constantOf(key) === "__proto__") cx.support("writeProto", object, value);
      else
        cx.emit(
          { op: "set", isFirstValue: cx.unit.prepared.announced.has(node) },
          object,
          key,
          value,
          ...(receiver === undefined ? [] : [receiver]),
        );
    },
  };
}

export function leaveChainIfNullish(cx: Context, value: Value): Value {
  const present = cx.newBlock();
  branchOn(cx, cx.unary("nullish", value), cx.chainExit ?? present, present);
  cx.start(present);
  return cx.refine(value, { kind: "nullish" }, false);
}

export function lowerChain(cx: Context, body: () => Value, whenCut?: true): Value {
  const outer = cx.chainExit;
  const [cut, after] = [cx.newBlock(), cx.newBlock()];
  cx.chainExit = cut;
  const result = cx.newLocal(body());
  cx.chainExit = outer;
  cx.jump(after);
  cx.start(cut);
  cx.write(result, cx.constant(whenCut));
  cx.continueIn(after);
  return cx.read(result);
}

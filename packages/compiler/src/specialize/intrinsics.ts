import type { PrimitiveName } from "../analysis/primitives.js";
import type { Operand } from "../analysis/steps.js";
import { BARE_OBJECT, BUFFER, SYMBOL } from "../analysis/world.js";
import type { IrFunction } from "../ir/ir.js";
import { SYMBOL_DESCRIPTION } from "../ir/keys.js";
import { refusals } from "../refusals.js";
import { isFunction, isPrimitive, isSymbol, type Shape } from "../types/shapes.js";
import { ofKinds, predicates } from "../types/tests.js";
import {
  BOOLEAN,
  booleanType,
  INT32_MAX,
  Kind,
  NEVER,
  type Primitive,
  stringType,
  Type,
  UINT32,
  UNDEFINED,
} from "../types/type.js";
import { arrayIntrinsics, asIndex, lengthOf } from "./arrays.js";
import { attributeIntrinsics } from "./attributes.js";
import { createBigInt, limbsOf } from "./bigints.js";
import { arityOf } from "./builtin-members.js";
import { forEachKey, forNames, withKey } from "./by-key.js";
import { callC } from "./c-calls.js";
import { copyKnownKey, copyProperties, ownKeys, ownSymbols } from "./enumeration.js";
import { forecastIntrinsics } from "./forecasts.js";
import { freeze, isFrozen } from "./frozen.js";
import { readUndeclared } from "./global-object.js";
import { allocate } from "./instruction.js";
import { byKey } from "./keys.js";
import { throughViews } from "./list-views.js";
import { findOwn, type Outcomes } from "./lookup.js";
import { asNumber, numberIntrinsics } from "./numbers.js";
import { isIn } from "./operators.js";
import { constant, NOTHING, type Planner } from "./planner.js";
import { prototypeIntrinsics } from "./prototypes.js";
import { callGetter, PRESENCE } from "./reading.js";
import { hasShown, reflectionIntrinsics } from "./reflection.js";
import { watchedIntrinsics } from "./watched.js";
import { defineProperty } from "./writing.js";

/** One of the operations that `builtins/intrinsics.d.ts` declares. */
export type Intrinsic = (p: Planner, ...args: Operand[]) => Operand;

/** Narrows an argument to what the built-ins promise to pass. */
type Narrowing = (p: Planner, value: Operand) => Operand;

function shapesWhere(keep: (shape: Shape) => boolean): Narrowing {
  return (p, value) => p.assume(value, value.type.only(Kind.shape).filterShapes(keep));
}

const asString: Narrowing = (p, value) => p.assume(value, value.type.only(Kind.string));
const asBoolean: Narrowing = (p, value) => p.assume(value, value.type.only(Kind.boolean));
const asBuffer = shapesWhere(({ template }) => template === BUFFER);
const asObject = shapesWhere((shape) => !isPrimitive(shape));
const asFunction = shapesWhere(isFunction);
const asAnything: Narrowing = (_, value) => value;

function plain(name: PrimitiveName, parameters: Narrowing[], result: Type = UNDEFINED): Intrinsic {
  return (p, ...args) =>
    p.primitive(
      name,
      parameters.map((narrow, position) => narrow(p, args[position])),
      result,
    );
}

function ownProperty(outcomesFor: (p: Planner, object: Operand) => Outcomes): Intrinsic {
  return (p, value, key) =>
    byKey(p, key, (one) =>
      p.byFamily(asObject(p, value), (object) => findOwn(p, object, one, outcomesFor(p, object))),
    );
}

function aboutCode(describe: (code: IrFunction) => Primitive): Intrinsic {
  return (p, value) =>
    p.byFamily(asFunction(p, value), (_, { template }) => constant(describe(template.code as IrFunction)));
}

const tests: Record<string, Intrinsic> = {
  isArray: (p, value) => isIn(p, value, predicates.isArray),
  isIndexed: (p, value) => isIn(p, value, predicates.isIndexed),
  iteratesByIndex: (p, value) =>
    p.chains.mayHaveOwnIterator(value.type) ? constant(false) : isIn(p, value, predicates.isIndexed),
  isObject: (p, value) => isIn(p, value, predicates.isObject),
  isPresent: (p, value) => isIn(p, isIn(p, value, ofKinds(Kind.absent)), ofKinds(Kind.false)),
  mayHoldPercent: (_, { type }) =>
    constant(type.has(Kind.anyString) || type.strings.some((text) => text.includes("%"))),
};

const strings: Record<string, Intrinsic> = {
  codeUnitAt: (p, text, index) =>
    plain("codeUnitAt", [asString, asIndex], Type.range(0, text.type.mayBeWide ? 0xffff : 0xff))(
      p,
      text,
      index,
    ),
  allocateString: (p, length, wide) =>
    plain("allocateString", [asNumber, asBoolean], stringType(wide.type.has(Kind.true)))(p, length, wide),
  setCodeUnit: plain("setCodeUnit", [asString, asIndex, asNumber]),
  isWideString: (p, text) =>
    plain("isWideString", [asString], booleanType(text.type.mayBeWide, true))(p, text),
  sliceString: (p, text, ...bounds) =>
    plain("sliceString", [asString, asIndex, asIndex], stringType(text.type.mayBeWide))(p, text, ...bounds),
  noWiderThan(p, text, { type }) {
    const mayBeWide = type.mayBeWide || type.shapes.some(({ elements }) => elements.read(p.plan).max > 0xff);
    return mayBeWide ? text : p.assume(text, text.type.without(Kind.wide));
  },
  expectNoUnicodeProperty(p, source, flags) {
    const mustMatch = ({ type }: Operand, pattern: RegExp): boolean =>
      !type.has(Kind.anyString) && type.strings.every((text) => pattern.test(text));
    return mustMatch(source, /\\p\{/i) && mustMatch(flags, /u/)
      ? p.refuse(refusals.unicodeProperty)
      : NOTHING;
  },
  hashOf: plain("hashOf", [asAnything], Type.range(0, 2 ** 30 - 1)),
};

/** Where there is no room for a buffer this small, there is none for an error either. */
const SMALL_BUFFER = 256;

function newBuffer(p: Planner, count: Operand, failure: Type): Operand {
  const shape = p.world.shapeAt(p.site, BUFFER, false);
  shape.length.add(count.type);
  return p.emit({ kind: "allocate", shape }, [count], shape.type.union(failure));
}

const buffers: Record<string, Intrinsic> = {
  allocateBuffer: (p, length) => newBuffer(p, asIndex(p, length), NEVER),
  allocateBufferIfRoom(p, length) {
    const count = asIndex(p, length);
    const mayFail = count.type.max > SMALL_BUFFER && p.plan.instance.isUnderHandler.read(p.plan);
    return newBuffer(p, count, mayFail ? UNDEFINED : NEVER);
  },
  constantBuffer(p, bytes) {
    const shape = p.world.shapeAt(p.site, BUFFER, false);
    shape.length.add(lengthOf(p, bytes).type);
    return p.allocate(shape, [bytes]);
  },
  bufferLength: (p, buffer) => lengthOf(p, asBuffer(p, buffer)),
  loadByte: plain("loadByte", [asBuffer, asIndex], Type.range(0, 0xff)),
  storeByte: plain("storeByte", [asBuffer, asIndex, asNumber]),
  copyBytes: plain("copyBytes", [asBuffer, asIndex, asBuffer, asIndex, asIndex]),
};

const objects: Record<string, Intrinsic> = {
  ownKeys: (p, value) => ownKeys(p, asObject(p, value)),
  forEachKey: (p, value, visit, context) => forEachKey(p, asObject(p, value), visit, context),
  ownSymbols: (p, value) => ownSymbols(p, asObject(p, value)),
  getOwn: ownProperty((p, object) => ({
    data: (value) => value,
    accessor: (holder, accessor) => callGetter(p, holder, accessor, object),
    missing: () => NOTHING,
  })),
  hasOwn: (p, value, key) =>
    byKey(p, key, (one) => p.byFamily(asObject(p, value), (object) => hasShown(p, object, one))),
  holds: ownProperty(() => PRESENCE),
  defineOwn: (p, object, key, value) => defineProperty(p, asObject(p, object), key, value),
  assignProperties: (p, target, source) => copyProperties(p, asObject(p, target), source, [], false),
  copyKnownKey,
  createBareObject: (p) => allocate(p, BARE_OBJECT, false, []),
  freeze: (p, object) => freeze(p, asObject(p, object)),
  isFrozen: (p, object) => isFrozen(p, asObject(p, object)),
  functionName: aboutCode(({ name, source }) => (source.isBuiltin && name.startsWith("$") ? "" : name)),
  functionLength: (p, value) => p.byFamily(asFunction(p, value), (_, family) => constant(arityOf(p, family))),
  functionKind: aboutCode(({ flavor }) => flavor),
  suspension: plain("suspension", [asFunction], Type.range(0, 2)),
  createBigInt: (p, limbs) => createBigInt(p, asString(p, limbs)),
  limbsOf: (p, value) => limbsOf(p, value),
  createSymbol: (p, description) => allocate(p, SYMBOL, false, [description]),
  symbolDescription: (p, value) =>
    p.byFamily(shapesWhere(isSymbol)(p, value), (symbol, { key }) =>
      key ? constant(key.name) : p.load(symbol, SYMBOL_DESCRIPTION),
    ),
};

/** These are for lowering alone. */
const idioms: Record<string, Intrinsic> = {
  readUndeclared: (p, global, name) => readUndeclared(p, global, name),
  withKey: (p, source, key, body, listsAll) => withKey(p, source, key, body, listsAll),
  forNames: (p, body, ...names) => forNames(p, body, ...names),
  presentOr: (p, value, fallback) =>
    p.split(
      value,
      Kind.absent,
      () => fallback,
      (present) => present,
    ),
  markAliased(_, object) {
    for (const { isAliased } of object.type.shapes) isAliased.set();
    return NOTHING;
  },
};

const machine: Record<string, Intrinsic> = {
  readMemory(p, { type }, address) {
    return p.primitive(
      "readMemory",
      [asNumber(p, address)],
      Type.range(0, 2 ** type.min - 1),
      String(type.min),
    );
  },
  writeMemory(p, { type }, address, value) {
    return p.primitive(
      "writeMemory",
      [asNumber(p, address), asNumber(p, value)],
      UNDEFINED,
      String(type.min),
    );
  },
  collect: plain("collect", []),
  collectIfDue: plain("collectIfDue", [], BOOLEAN),
  heapFigure: plain("heapFigure", [asIndex], Type.range(0, INT32_MAX)),
  bufferAddress: plain("bufferAddress", [asBuffer], UINT32),
  holdBuffer: plain("holdBuffer", [asBuffer, asBoolean]),
  callC,
  disableInterrupts: plain("disableInterrupts", [], Type.range(0, 1)),
  restoreInterrupts: plain("restoreInterrupts", [asNumber]),
  waitForInterrupt: plain("waitForInterrupt", []),
  synchronize: plain("synchronize", []),
  inInterrupt: plain("inInterrupt", [], BOOLEAN),
  clearFloatFlags: plain("clearFloatFlags", [], BOOLEAN),
  nestInterrupts: plain("nestInterrupts", [asNumber]),
  throwAddress: plain("throwAddress", [], UINT32),
  hostWrite: plain("hostWrite", [asNumber]),
  retainedAddress: plain("retainedAddress", [], UINT32),
  fail(p, error, address) {
    p.world.failures.add(error.type);
    return plain("fail", [asAnything, asNumber], NEVER)(p, error, address);
  },
  exit: plain("exit", [asNumber], NEVER),
  refuse: (p, reason, hint) => p.refuse({ reason: reason.type.strings[0], hint: hint.type.strings[0] }),
};

const groups = (): Record<string, Intrinsic>[] => [
  tests,
  numberIntrinsics,
  strings,
  arrayIntrinsics,
  buffers,
  objects,
  prototypeIntrinsics,
  attributeIntrinsics,
  reflectionIntrinsics,
  watchedIntrinsics,
  forecastIntrinsics,
  idioms,
  machine,
];

export function intrinsic(p: Planner, name: string, args: Operand[]): Operand {
  const group = groups().find((candidate) => name in candidate);
  if (group === undefined) throw new Error(`the built-ins use an unknown intrinsic, ${name}`);
  return throughViews(p, name, group[name], args);
}

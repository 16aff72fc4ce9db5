// "solder:intrinsics" for Node. Where compiled code would trust its caller, these check, and end the test.

/** Must match the prefix that library.js gives to internal names. */
const INTERNAL = "$internal$";

/** Collects them, because the library may catch what is thrown. */
export const breaches = [];

function demand(condition, what) {
  if (condition) return;
  breaches.push(what);
  throw new Error(`an intrinsic was misused: ${what}`);
}

function demandIndex(index, limit, what) {
  if (Number.isInteger(index) && index >= 0 && index < limit) return;
  demand(false, `${what}: ${String(index)} of ${limit}`);
}

function numeric(operation) {
  return (...values) => {
    demand(
      values.every((value) => typeof value === "number"),
      `${operation.name} needs numbers`,
    );
    return operation(...values);
  };
}

export function refuse(reason) {
  throw new Error(`refused: ${reason}`);
}

export const isArray = Array.isArray;
export const isIndexed = (value) =>
  Array.isArray(value) ||
  (isObject(value) && Object.hasOwn(value, `${INTERNAL}offset`) && `${INTERNAL}kind` in value);
export const iteratesByIndex = isIndexed;
export const isObject = (value) => Object(value) === value;
export const isSmallInteger = (value) =>
  Number.isInteger(value) && value >= -(2 ** 47) && value < 2 ** 47 && !Object.is(value, -0);
export const mayHaveHoles = () => true;
export const mayShrink = () => true;
export const mayOverride = () => false;
export const expectNoUnicodeProperty = () => {};
export const expectDense = () => {};
export const mayHoldPercent = () => true;

export const floor = numeric(Math.floor);
export const ceil = numeric(Math.ceil);
export const trunc = numeric(Math.trunc);
export const abs = numeric(Math.abs);
export const min = numeric(Math.min);
export const max = numeric(Math.max);
export const imul = numeric(Math.imul);
export const clz32 = numeric(Math.clz32);
export const libm = (name, ...values) => numeric(Math[name])(...values);

const scratch = new DataView(new ArrayBuffer(8));

export function doubleHigh(x) {
  scratch.setFloat64(0, x);
  return scratch.getUint32(0);
}

export function doubleLow(x) {
  scratch.setFloat64(0, x);
  return scratch.getUint32(4);
}

export function doubleFromBits(high, low) {
  demandIndex(high, 2 ** 32, "high bits");
  demandIndex(low, 2 ** 32, "low bits");
  scratch.setUint32(0, high);
  scratch.setUint32(4, low);
  return scratch.getFloat64(0);
}

export function floatBits(x) {
  scratch.setFloat32(0, x);
  return scratch.getUint32(0);
}

export const roundToSingle = Math.fround;

export function floatFromBits(bits) {
  demandIndex(bits, 2 ** 32, "float bits");
  scratch.setUint32(0, bits);
  return scratch.getFloat32(0);
}

/** A string that is being filled. The library is rewritten to pass it through `finishString`. */
class Draft {
  constructor(length, wide) {
    this.length = length;
    this.wide = wide;
    this.units = [];
  }

  charCodeAt(index) {
    return this.units[index].charCodeAt(0);
  }

  slice(from, to) {
    return finishString(this).slice(from, to);
  }
}

export function allocateString(length, wide) {
  demandIndex(length, 2 ** 28, "string length");
  return new Draft(length, wide);
}

export function setCodeUnit(draft, index, unit) {
  demandIndex(index, draft.length, "setCodeUnit");
  demandIndex(unit, draft.wide ? 0x10000 : 0x100, "code unit");
  draft.units[index] = String.fromCharCode(unit);
}

export function finishString(value) {
  if (!(value instanceof Draft)) return value;
  const text = value.units.join("");
  demand(text.length === value.length, "a string was left unfilled");
  return text;
}

export function codeUnitAt(text, index) {
  demandIndex(index, text.length, "codeUnitAt");
  return text.charCodeAt(index);
}

export const isWideString = (text) => /[\u0100-\uffff]/.test(text);

export function sliceString(text, from, to) {
  demandIndex(to, text.length + 1, "end of slice");
  demandIndex(from, to + 1, "start of slice");
  return text.slice(from, to);
}

/** Poor on purpose, so that buckets are shared. */
export const hashOf = (value) =>
  typeof value === "number" ? Math.abs(value) & 0xff : String(typeof value).length;

export function functionName(target) {
  return Object.getOwnPropertyDescriptor(target, "name").value;
}

const views = new WeakMap();

/** An array itself, or Node's view of the memory of one of the library's typed arrays. */
function elementsOf(list) {
  if (Array.isArray(list)) return list;
  if (!views.has(list)) {
    const [kind, ...layout] = ["kind", "buffer", "offset", "length"].map((name) => list[INTERNAL + name]);
    views.set(list, new globalThis[functionName(kind)](...layout));
  }
  return views.get(list);
}

/** As the compiler does, passes the operation to a view of an object that is no list. */
function throughViews(name, native) {
  return (list, ...rest) => (list[INTERNAL + name] ? list[INTERNAL + name](...rest) : native(list, ...rest));
}

export const elementAt = throughViews("elementAt", (list, index) => {
  demandIndex(index, list.length, "elementAt");
  return elementsOf(list)[index];
});

export const setElement = throughViews("setElement", (list, index, value) => {
  demandIndex(index, list.length, "setElement");
  elementsOf(list)[index] = value;
});

export const hasElement = throughViews("hasElement", (array, index) => {
  demandIndex(index, 2 ** 32, "hasElement");
  return index in elementsOf(array);
});

export const deleteElement = throughViews("deleteElement", (array, index) => {
  demandIndex(index, array.length, "deleteElement");
  delete array[index];
});

export const appendElement = throughViews("appendElement", (array, value) => {
  array[array.length] = value;
});

export const allocateArray = (length) => new Array(length);

export const shortenArray = throughViews("shortenArray", (array, length) => {
  demandIndex(length, array.length + 1, "shortenArray");
  array.length = length;
});

export const lengthenArray = throughViews("lengthenArray", (array, length) => {
  demand(length >= array.length, "lengthenArray");
  array.length = length;
});

export function allocateBuffer(length) {
  demandIndex(length, 2 ** 28, "buffer length");
  return new ArrayBuffer(length);
}

export const bufferLength = (buffer) => buffer.byteLength;

export function loadByte(buffer, offset) {
  demandIndex(offset, buffer.byteLength, "loadByte");
  return new Uint8Array(buffer)[offset];
}

export function storeByte(buffer, offset, value) {
  demandIndex(offset, buffer.byteLength, "storeByte");
  new Uint8Array(buffer)[offset] = value;
}

export function copyBytes(target, targetOffset, source, sourceOffset, count) {
  demandIndex(count, 2 ** 28, "byte count");
  demandIndex(targetOffset, target.byteLength - count + 1, "target of copyBytes");
  demandIndex(sourceOffset, source.byteLength - count + 1, "source of copyBytes");
  new Uint8Array(target).set(new Uint8Array(source, sourceOffset, count), targetOffset);
}

const isNamed = (object, key) => !Array.isArray(object) || !/^(\d+|length)$/.test(String(key));

export const ownKeys = (object) =>
  Object.keys(object).filter((key) => !key.startsWith(INTERNAL) && isNamed(object, key));
export const ownSymbols = Object.getOwnPropertySymbols;
export const hasOwn = (object, key) => Object.hasOwn(object, key) && isNamed(object, key);
export const holds = hasOwn;

export function getOwn(object, key) {
  demand(hasOwn(object, key), "getOwn of an absent key");
  return object[key];
}

export function defineData(object, key, enumerable, configurable, writable, value) {
  Object.defineProperty(object, key, { enumerable, configurable, writable, value });
}

export function defineOwn(object, key, value) {
  Object.defineProperty(object, key, { value, writable: true, enumerable: true, configurable: true });
}

export const isAccessor = (object, key) => "get" in (Object.getOwnPropertyDescriptor(object, key) ?? {});
export const getterOf = (object, key) => Object.getOwnPropertyDescriptor(object, key)?.get;
export const setterOf = (object, key) => Object.getOwnPropertyDescriptor(object, key)?.set;

export const assignProperties = Object.assign;
export function copyKnownKey(target, source, key, define) {
  if (define) defineOwn(target, key, source[key]);
  else target[key] = source[key];
}
export const prototypeOf = Object.getPrototypeOf;
export const shownPrototypeOf = Object.getPrototypeOf;
export const hasAttribute = (object, key, name) =>
  Object.getOwnPropertyDescriptor(object, key)?.[name] === true;
export const createBareObject = () => Object.create(null);
export const freeze = Object.freeze;
export const isFrozen = Object.isFrozen;
export const functionLength = (target) => target.length;
export const functionKind = (target) =>
  String(target).startsWith("class") ? "class" : target.constructor.name;
export const callWith = (target, receiver, ...values) => Reflect.apply(target, receiver, values);

export function createBigInt(limbs) {
  const bits = limbs.split("").reduceRight((high, limb) => (high << 16n) | BigInt(limb.charCodeAt(0)), 0n);
  const value = BigInt.asIntN(limbs.length * 16, bits);
  demand(limbsOf(value) === limbs, "a bigint has one spelling");
  return value;
}

export function limbsOf(value) {
  let count = 0;
  while (BigInt.asIntN(count * 16, value) !== value) count++;
  const limbs = Array.from({ length: count }, (_, index) => BigInt.asUintN(16, value >> BigInt(index * 16)));
  return String.fromCharCode(...limbs.map(Number));
}

export const createSymbol = Symbol;
export const symbolDescription = (symbol) => symbol.description;

/** A test's coroutine keeps its answer in this property. */
export const suspension = (body) => body.suspension;

export const willResolve = () => {};
export const willResolveWithResult = willResolve;
export const willResolveWithOneOf = willResolve;
export const noWiderThan = (text) => text;
export const willReact = willResolve;
export const callReaction = (callback, outcome) => callback(outcome);

export class Exit {
  constructor(status) {
    this.status = status;
  }
}

export function exit(status) {
  throw new Exit(status);
}

export class Failure extends Exit {
  constructor(error) {
    super(1);
    this.error = error;
  }
}

export function fail(error) {
  // The event loop catches what this throws, and passes it here again.
  throw error instanceof Exit ? error : new Failure(error);
}

export const retainedAddress = () => 0;
export const inInterrupt = () => false;
export const isWatched = () => true;
export const disableInterrupts = () => 0;
export const restoreInterrupts = () => {};
export const maskFor = () => 0;
export const unmaskFor = () => {};
export const draftOf = (list) => list;
export const publishDraft = () => {};
export const throwAddress = () => 0;
export const mayBeDescribed = () => false;
export const allocateBufferIfRoom = allocateBuffer;
export const collectIfDue = () => false;
export const collect = () => {};
/** A large heap, with nothing live. */
export const heapFigure = (figure) => (figure === 0 ? 1 << 24 : 0);

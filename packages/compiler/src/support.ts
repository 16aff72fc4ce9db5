/**
 * The functions of `builtins/support.ts` that compiled code calls for the parts of the language that are
 * written in TypeScript. Each is a function declaration, or a class. Programs cannot name them.
 */
export const supportNames = [
  /** (value, hint: "default" | "number" | "string"), for an object or function. */
  "toPrimitive",
  /** (value), for anything but a number. */
  "toNumber",
  /** (value): a number or a bigint, for a shape. */
  "toNumeric",
  /** (operator, a, b): an arithmetic or bitwise operator, of whose operands at least one is a bigint. */
  "operateOnBigInts",
  /** (value) */
  "toBigInt",
  /** (buffer, offset, index, isSigned): an element of a typed array of bigints. The index is in bounds. */
  "getBigElement",
  /** (buffer, offset, index, value: bigint) */
  "setBigElement",
  /** (target, set, source, subarray, start, end): whether `setFromRange` can stand for the calls of the two methods. */
  "needsNoView",
  /** (target, source, start, end, offset): `target.set(source.subarray(start, end), offset)`. */
  "setFromRange",
  /** (value): ToString, for anything but a string. */
  "toText",
  /** (value): a string or symbol, for anything that is neither. */
  "toPropertyKey",
  /** (a, b): `a + b`, where the types do not settle whether it adds or joins. */
  "add",
  /** (a, b): below, at or above 0 as `a` is to `b`, or NaN. Called unless both are numbers or strings. */
  "compare",
  /** (a, b): `a == b`. */
  "looseEquals",
  /** (base, exponent): `**` on numbers. */
  "power",
  /** (key: string): the array index that the key spells, or -1. */
  "parseArrayIndex",
  /** (array, value): `array.length = value`. */
  "setArrayLength",
  /** (function, key: string): what `delete` does to a name or a length. */
  "deleteFunctionKey",
  /** (message): throws. In an interrupt handler it reports the error and exits, allocating nothing. */
  "raiseTypeError",
  /** (message): like `raiseTypeError`. */
  "raiseReferenceError",
  /** (message): throws. */
  "raiseSyntaxError",
  /** (): the RangeError of a stack overflow. */
  "createOverflowError",
  /** Stands in for a built-in's method where the real one is not worth compiling. It throws if it is called. */
  "unavailableMethod",
  /** (iterable): its iterator. */
  "getIterator",
  /** (iterable): its async iterator, or its iterator wrapped as one. */
  "getAsyncIterator",
  /** (result): throws unless it is an object, and returns it. */
  "checkIteratorResult",
  /** (iterator): calls `return` if there is one, and checks the result. */
  "closeIterator",
  /**
   * (iterator, next, mode, value, reason): one step of `yield*`. Calls `next`, `throw` or `return` as a
   * coroutine's mode says and gives the result unchecked; a missing `return` gives a finished result.
   */
  "resumeDelegate",
  /** (array, iterable): a spread element. */
  "appendAll",
  /** (array, from): a new array of the elements from that index on. */
  "restOf",
  /** (value): a new array of the keys that `for…in` visits. */
  "forInKeys",
  /**
   * (target, source, excluded: keys or undefined, define: boolean): copies own enumerable properties from a
   * string, an array or a dictionary, with `defineOwn` or else by assignment.
   */
  "copyProperties",
  /** The same, where no string is a computed key of the source, so that each property keeps its type. */
  "copyKnownKeys",
  /** (object, visit, context): the intrinsic `forEachKey`, for a dictionary. */
  "visitKeys",
  /** (value): the object for a primitive other than null and undefined. */
  "toObject",
  /** (object, key): the first in its chain that has the key as its own, or null. */
  "holderOf",
  /** (object, prototype) */
  "inheritsFrom",
  /** `Function.prototype[Symbol.hasInstance]` */
  "ordinaryHasInstance",
  /** (array): an `arguments` object with those elements. */
  "createArguments",
  /** (object): `object.__proto__`. */
  "readProto",
  /** (object, value): `object.__proto__ = value`. */
  "writeProto",
  /** (value): the prototype of a literal that has `__proto__: value`. */
  "literalPrototype",
  /** (cooked, raw): the frozen first argument of a template's tag. */
  "templateStrings",
  /** (source, code, groupCount, names, foldsCase, hasIndices, hasSets): a RegExp whose pattern is compiled already. */
  "regExpLiteral",
  /** (resource, async: boolean): its dispose method, undefined for null and undefined; else it throws. */
  "disposerOf",
  /** (error, suppressed): a SuppressedError. */
  "suppress",
  /** The classes of the functions that have these flavors. */
  "AsyncFunction",
  "GeneratorFunction",
  "AsyncGeneratorFunction",
  /** (body: Coroutine): the generator object. */
  "createGenerator",
  /** (body: Coroutine): the generator object. The body awaits what it yields and returns by itself. */
  "createAsyncGenerator",
  /** (body: Coroutine): starts an async function and gives its promise. */
  "runAsync",
  /** (reason): for an async function whose parameters threw. */
  "rejectedPromise",
  /** (body: Coroutine): starts a program that has a top-level `await`. */
  "runAsyncMain",
  /** (): comes before a program whose entry is a CommonJS module. */
  "startAsScript",
  /** (): runs after the top level until nothing is pending, and exits. */
  "runEventLoop",
  /** (error): prints the first line of its report. */
  "reportUncaught",
  /** (isReported: boolean): runs the app's fault handlers before a report, or may reset after it. Must not allocate. */
  "handleFault",
  /** (interrupt: number): calls its handler. */
  "dispatchInterrupt",
  /** (number): runs a callback that the program's own C calls. */
  "dispatchCallback",
  /** (byte): for the C runtime's reports. Must not allocate. */
  "writeByte",
  /** (): waits until the console has sent everything. Must not allocate. */
  "flushConsole",
] as const;

export type SupportName = (typeof supportNames)[number];

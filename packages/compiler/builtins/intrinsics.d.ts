/**
 * Operations that the compiler implements itself. They can only be called, never passed around, and they
 * check nothing: the caller guarantees the types and bounds that each one states.
 */
declare module "solder:intrinsics" {
  type Key = string | symbol;
  type Indexed<T> = ArrayLike<T>;

  /** How many arguments the enclosing function was called with. */
  export function argumentCount(): number;
  /** Refuses the build if the analysis finds this call reachable. Both texts are literals. */
  export function refuse(reason: string, hint: string): never;

  // Tests. Like `typeof`, they narrow a local variable when they stand directly in a condition.
  export function isArray(value: unknown): value is unknown[];
  /** An array or a typed array, and not what only inherits from one's class. */
  export function isIndexed(value: unknown): value is Indexed<unknown>;
  /** The same, but false for all of a type's values if the program may have given one an iterator of its own. */
  export function iteratesByIndex(value: unknown): value is Indexed<unknown>;
  /** Any object or function. */
  export function isObject(value: unknown): value is object;
  /** An integer of at most 48 bits, other than -0. */
  export function isSmallInteger(value: unknown): boolean;

  // What the analysis knows. Each is false only where it has proof, so true is always a correct answer.
  /** For an array or typed array. */
  export function mayHaveHoles(list: Indexed<unknown>): boolean;
  /** For an array or typed array: whether anything in the program can make it shorter. */
  export function mayShrink(list: Indexed<unknown>): boolean;
  /** False if the string can only be one of some literals without a "%". */
  export function mayHoldPercent(text: string): boolean;

  // Numbers. The arguments are numbers already.
  export function floor(x: number): number;
  export function ceil(x: number): number;
  export function trunc(x: number): number;
  export function abs(x: number): number;
  export function min(a: number, b: number): number;
  export function max(a: number, b: number): number;
  export function imul(a: number, b: number): number;
  export function clz32(x: number): number;
  /** Calls the C library's function of that literal name, such as "sin" or "atan2". */
  export function libm(name: string, x: number, y?: number): number;
  /** The upper and lower 32 bits of a double, unsigned. */
  export function doubleHigh(x: number): number;
  export function doubleLow(x: number): number;
  export function doubleFromBits(high: number, low: number): number;
  export function roundToSingle(x: number): number;
  /** The bits of the nearest 32-bit float, unsigned. */
  export function floatBits(x: number): number;
  export function floatFromBits(bits: number): number;

  // Strings. `length`, `text[i]`, `+`, `===` and `<` are native too.
  export function codeUnitAt(text: string, index: number): number;
  /** A string to fill with `setCodeUnit` before anything reads it. A narrow one holds units up to 0xff. */
  export function allocateString(length: number, wide: boolean): string;
  export function setCodeUnit(text: string, index: number, unit: number): void;
  /** False promises that every unit is at most 0xff. */
  export function isWideString(text: string): boolean;
  /** The same text, which is known to be wide only if the source is: a string, or an array of code points. It takes no code. */
  export function noWiderThan(text: string, source: string | number[]): string;
  export function sliceString(text: string, from: number, to: number): string;
  /** Refuses the build if the pattern is sure to use `\p`, whose tables are not on board. */
  export function expectNoUnicodeProperty(source: string, flags: string): void;
  /** 30 bits, equal for any two values that a Map takes as the same key, but for bigints. */
  export function hashOf(value: unknown): number;

  // Arrays. `length`, `array[i]` and `array[i] = value` are native too, also on typed arrays.
  // Those that take an array also take a `ListView`.
  /** For an array or typed array, with the index in bounds. A hole reads as undefined. */
  export function elementAt<T>(array: Indexed<T>, index: number): T;
  /** For an array or typed array, with the index in bounds. */
  export function setElement<T>(array: Indexed<T>, index: number, value: T): void;
  /** False for a hole, or an index at or past the end of a plain array. The index is a non-negative integer. */
  export function hasElement(array: Indexed<unknown>, index: number): boolean;
  export function deleteElement(array: Indexed<unknown>, index: number): void;
  export function appendElement<T>(array: T[], value: T): void;
  /** Refuses the build if the number is sure to be a length that Node takes and firmware does not. */
  export function expectDense(length: number): void;
  /** An array of that many holes. */
  export function allocateArray<T>(length: number): T[];
  export function shortenArray(array: unknown[], length: number): void;
  /** Adds holes. */
  export function lengthenArray(array: unknown[], length: number): void;

  // Buffers. Offsets and counts are in bytes, and lengths are below 2 ** 28.
  export function allocateBuffer(length: number): ArrayBuffer;
  /** Undefined where there is no room, and a handler could catch an error. Elsewhere that ends the program. */
  export function allocateBufferIfRoom(length: number): ArrayBuffer | undefined;
  export function bufferLength(buffer: ArrayBuffer): number;
  export function loadByte(buffer: ArrayBuffer, offset: number): number;
  /** Stores the low 8 bits. */
  export function storeByte(buffer: ArrayBuffer, offset: number, value: number): void;
  /** The two ranges may overlap. */
  export function copyBytes(
    target: ArrayBuffer,
    targetOffset: number,
    source: ArrayBuffer,
    sourceOffset: number,
    count: number,
  ): void;

  // Objects and functions. On an array these see only named properties: neither elements nor `length`.
  /** A new array of the own enumerable string keys in insertion order, integer keys not moved first. */
  export function ownKeys(object: object): string[];
  export function ownSymbols(object: object): symbol[];
  /** Reads an own property, calling its getter if it has one. */
  export function getOwn(object: object, key: Key): unknown;
  /** For a known key of a built-in, this and what tells of descriptors give Node's answer. */
  export function hasOwn(object: object, key: Key): boolean;
  /** Whether a search along a chain finds the key in this object. */
  export function holds(object: object, key: Key): boolean;
  /** False if no prototype of the object but those of the built-ins can have the key, which is a literal. */
  export function mayOverride(object: object, key: string): boolean;
  /** Creates or replaces an own data property, and calls no setter. */
  export function defineOwn(object: object, key: Key | number, value: unknown): void;
  /** False for a property that is missing. */
  export function isAccessor(object: object, key: Key): boolean;
  /** What `Object.assign` does with one source, which may be any value. Keeps each field's type apart. */
  export function assignProperties(target: object, source: unknown): void;
  /** Copies the property if it is still there. The source's only computed keys are numbers and symbols. */
  export function copyKnownKey(target: object, source: object, key: string, define: boolean): void;
  /** For any value but null and undefined. */
  export function prototypeOf(value: unknown): object | null;
  /** The same for a program, which must not see the base classes that only the built-ins have. */
  export function shownPrototypeOf(value: unknown): object | null;
  /** An empty object with no prototype. */
  export function createBareObject(): object;
  /** An empty object. Throws unless the parent is an object or null. */
  export function createObject(parent: unknown): object;
  export function setPrototype(object: object, parent: unknown): void;
  /** `new target(...args)`, but with the prototype of `newTarget`. */
  export function constructFor(target: unknown, args: unknown[], newTarget: unknown): object;
  /** False if nothing gives the object a property with `defineData` or `defineAccessor`. */
  export function mayBeDescribed(object: object): boolean;
  /** False for a property that is missing. The name is a literal. */
  export function hasAttribute(
    object: object,
    key: Key,
    name: "enumerable" | "configurable" | "writable",
  ): boolean;
  /** The value of an own data property, and else undefined. */
  export function dataOf(object: object, key: Key): unknown;
  /** Calls `visit(context, key, object)` for each of `ownKeys`: where those are fixed, a copy of it for each. */
  export function forEachKey<T>(
    object: object,
    visit: (context: T, key: string, object: object) => void,
    context: T,
  ): void;
  /** `object[key]`, with another `this` for a getter. */
  export function getFor(object: object, key: Key, receiver: unknown): unknown;
  /** Whether it is a method of a class or the like, which nothing can make enumerable. */
  export function isAlwaysHidden(object: object, key: Key): boolean;
  export function getterOf(object: object, key: Key): unknown;
  export function setterOf(object: object, key: Key): unknown;
  /** Like `defineOwn`, with attributes. `ownKeys` and `ownSymbols` list the key, enumerable or not. */
  export function defineData(
    object: object,
    key: Key,
    enumerable: boolean,
    configurable: boolean,
    writable: boolean,
    value: unknown,
  ): void;
  export function defineAccessor(
    object: object,
    key: Key,
    enumerable: boolean,
    configurable: boolean,
    getter: unknown,
    setter: unknown,
  ): void;
  /** A new array of the keys that a function or a prototype is made with, and that `ownKeys` leaves out. */
  export function hiddenKeys(object: object): Key[];
  /** Makes every later write to the object or array throw, those through intrinsics too. */
  export function freeze(object: object): void;
  export function isFrozen(object: object): boolean;

  export function functionName(target: unknown): string;
  export function functionLength(target: unknown): number;
  export function functionKind(
    target: unknown,
  ): "Function" | "AsyncFunction" | "GeneratorFunction" | "AsyncGeneratorFunction" | "class";
  /** Throws a TypeError if the target is no function. The arguments may be spread. */
  export function callWith<T = unknown>(target: unknown, receiver: unknown, ...args: unknown[]): T;

  /** A bigint's value is a string, which `shared/bigints/limbs.ts` describes. */
  export function createBigInt(limbs: string): bigint;
  export function limbsOf(value: bigint): string;

  export function createSymbol(description: string | undefined): symbol;
  export function symbolDescription(symbol: symbol): string | undefined;

  /**
   * The body of a generator or async function. Each call runs it to its next `yield` or `await`, or to its
   * end, and returns the operand or the result; what the body throws comes out of the call.
   * Mode 0 starts it or resumes it with `value`, 1 throws `reason` into it, and 2 makes it return `reason`.
   * The first call has mode 0, and none follows its end.
   */
  export type Coroutine = (mode: number, value: unknown, reason: unknown) => unknown;
  /** Why the last call returned: 0 at the end, 1 at an `await`, 2 at a `yield`. Ask once after each call. */
  export function suspension(body: Coroutine): number;

  // Notes for the analysis, which gives each promise only the types that they announce. They take no code.
  export function willResolve(promise: object | undefined, value: unknown): void;
  /** The promise will be resolved with what the coroutine returns at its end. */
  export function willResolveWithResult(promise: object, body: Coroutine): void;
  /** The promise will be resolved with one of the values. */
  export function willResolveWithOneOf(promise: object, values: Iterable<unknown>): void;
  /** The callbacks will be given the source's outcome, and their results will resolve the target. */
  export function willReact(
    source: object,
    onFulfilled: unknown,
    onRejected: unknown,
    target: object | undefined,
  ): void;
  /** Calls a function that `willReact` has announced. */
  export function callReaction(callback: unknown, outcome: unknown): unknown;

  // The heap.
  /** Collects and compacts. */
  export function collect(): void;
  /** Collects if half of the time to the next collection has passed, and says whether it did. */
  export function collectIfDue(): boolean;
  /** One of `so_heap_figure` in runtime/heap.h, as of the latest collection. */
  export function heapFigure(figure: number): number;

  // What an interrupt handler may look into has to change in one step. For any other object these cost nothing.
  export function isWatched(object: object): boolean;
  /** Masks interrupts, for a few stores. Gives the state for `unmaskFor`. */
  export function maskFor(object: object): number;
  export function unmaskFor(object: object, state: number): void;
  /** The list itself, or a copy to change in its place. None of the program's code may run until it is published. */
  export function draftOf<T extends Indexed<unknown>>(list: T): T;
  export function publishDraft<T extends Indexed<unknown>>(list: T, draft: T): void;

  // The machine.
  export function readMemory(bits: 8 | 16 | 32, address: number): number;
  export function writeMemory(bits: 8 | 16 | 32, address: number, value: number): void;
  /** The buffer never moves after this. */
  export function bufferAddress(buffer: ArrayBuffer): number;
  export function holdBuffer(buffer: ArrayBuffer, isHeld: boolean): void;
  export function disableInterrupts(): number;
  export function restoreInterrupts(state: number): void;
  export function waitForInterrupt(): void;
  export function synchronize(): void;
  export function inInterrupt(): boolean;
  /** Clears the FPU's exception flags. In a program that does not use the FPU, it does nothing and returns false. */
  export function clearFloatFlags(): boolean;
  /** Does nothing. The values that it may be given tell the build how deeply handlers can nest. */
  export function nestInterrupts(priority: number): void;
  /** The code address of the latest `throw`, or 0 where there is none to give. */
  export function throwAddress(): number;
  /** Writes a byte to standard output in a host build. */
  export function hostWrite(byte: number): void;
  /** Where the 384 bytes lie that start-up does not clear. */
  export function retainedAddress(): number;
  /** Leaves the stack, and reports the error as uncaught. The address is 0 where there is none to give. */
  export function fail(error: unknown, address: number): never;
  /** Flushes the console and ends the program. */
  export function exit(status: number): never;
}

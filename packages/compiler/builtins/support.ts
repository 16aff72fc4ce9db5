export { rejectedPromise, runAsyncMain } from "./shared/async/async-function.js";
export { createAsyncGenerator } from "./shared/async/async-generator.js";
export { getAsyncIterator } from "./shared/async/async-iterator.js";
export { runEventLoop } from "./shared/async/event-loop.js";
export { startAsScript } from "./shared/async/ticks.js";
export { handleFault } from "./shared/faults.js";
export { dispatchCallback, dispatchInterrupt } from "./shared/native.js";
export { parseArrayIndex } from "./shared/property-order.js";
export { raiseReferenceError, raiseSyntaxError, raiseTypeError, unavailableMethod } from "./shared/raise.js";
export { createOverflowError } from "./shared/stack-overflow.js";
export { flushConsole, writeByte } from "./shared/system.js";
export { reportUncaught } from "./shared/uncaught.js";
export { createArguments } from "./specialized/arguments.js";
export { appendAll, restOf, setArrayLength, templateStrings } from "./specialized/arrays/syntax.js";
export { operateOnBigInts, toBigInt } from "./specialized/bigint.js";
export { getBigElement, setBigElement } from "./specialized/binary/data-view.js";
export { needsNoView, setFromRange } from "./specialized/binary/range-copies.js";
export { toNumber, toNumeric, toPrimitive, toPropertyKey, toText } from "./specialized/conversions.js";
export { disposerOf, suppress } from "./specialized/disposal.js";
export {
  AsyncFunction,
  AsyncGeneratorFunction,
  deleteFunctionKey,
  GeneratorFunction,
} from "./specialized/function.js";
export { createGenerator } from "./specialized/generator.js";
export { checkIteratorResult, closeIterator, getIterator, resumeDelegate } from "./specialized/iteration.js";
export { add, compare, looseEquals, power } from "./specialized/operators.js";
export { runAsync } from "./specialized/promise.js";
export { copyKnownKeys, copyProperties, forInKeys, visitKeys } from "./specialized/properties.js";
export {
  holderOf,
  inheritsFrom,
  literalPrototype,
  ordinaryHasInstance,
  readProto,
  writeProto,
} from "./specialized/prototypes.js";
export { regExpLiteral } from "./specialized/regexp.js";
export { toObject } from "./specialized/wrappers.js";

export {
  AbortControllerBuiltin as AbortController,
  AbortSignalBuiltin as AbortSignal,
} from "./shared/async/abort.js";
export {
  CustomEventBuiltin as CustomEvent,
  EventBuiltin as Event,
  EventTargetBuiltin as EventTarget,
} from "./shared/async/event-target.js";
export {
  cancelImmediate as clearImmediate,
  scheduleImmediate as setImmediate,
} from "./shared/async/immediates.js";
export { queueCallback as queueMicrotask } from "./shared/async/microtasks.js";
export {
  cancelTimer as clearInterval,
  cancelTimer as clearTimeout,
  performanceBuiltin as performance,
  startInterval as setInterval,
  startTimeout as setTimeout,
} from "./shared/async/timers.js";
export { DOMExceptionBuiltin as DOMException } from "./shared/dom-exception.js";
export {
  AggregateErrorBuiltin as AggregateError,
  ErrorBuiltin as Error,
  EvalErrorBuiltin as EvalError,
  RangeErrorBuiltin as RangeError,
  ReferenceErrorBuiltin as ReferenceError,
  SuppressedErrorBuiltin as SuppressedError,
  SyntaxErrorBuiltin as SyntaxError,
  TypeErrorBuiltin as TypeError,
  URIErrorBuiltin as URIError,
} from "./shared/errors.js";
export { globalObject as globalThis } from "./shared/global-object.js";
export { json as JSON } from "./shared/json/json.js";
export { native as __native } from "./shared/native.js";
export { cloneStructure as structuredClone } from "./shared/node/structured-clone.js";
export { parseDecimal as parseFloat, parseInteger as parseInt } from "./shared/numbers/parse.js";
export { SymbolBuiltin as Symbol } from "./shared/symbol.js";
export { base64ToBinary as atob, binaryToBase64 as btoa } from "./shared/text/base64.js";
export { TextDecoderBuiltin as TextDecoder } from "./shared/text/text-decoder.js";
export { TextEncoderBuiltin as TextEncoder } from "./shared/text/text-encoder.js";
export {
  decodeComponent as decodeURIComponent,
  decodeWhole as decodeURI,
  encodeComponent as encodeURIComponent,
  encodeWhole as encodeURI,
  escapeUnits as escape,
  unescapeUnits as unescape,
} from "./shared/text/uri.js";
export { URLSearchParamsBuiltin as URLSearchParams } from "./shared/url/search-params.js";
export { URLBuiltin as URL } from "./shared/url/url.js";
export { ArrayBuiltin as Array } from "./specialized/arrays/array.js";
export { BigIntBuiltin as BigInt } from "./specialized/bigint.js";
export { ArrayBufferBuiltin as ArrayBuffer } from "./specialized/binary/array-buffer.js";
export { DataViewBuiltin as DataView } from "./specialized/binary/data-view.js";
export {
  BigInt64ArrayBuiltin as BigInt64Array,
  BigUint64ArrayBuiltin as BigUint64Array,
  Float32ArrayBuiltin as Float32Array,
  Float64ArrayBuiltin as Float64Array,
  Int8ArrayBuiltin as Int8Array,
  Int16ArrayBuiltin as Int16Array,
  Int32ArrayBuiltin as Int32Array,
  Uint8ArrayBuiltin as Uint8Array,
  Uint8ClampedArrayBuiltin as Uint8ClampedArray,
  Uint16ArrayBuiltin as Uint16Array,
  Uint32ArrayBuiltin as Uint32Array,
} from "./specialized/binary/element-types.js";
export { BooleanBuiltin as Boolean } from "./specialized/boolean.js";
export { MapBuiltin as Map } from "./specialized/collections/map.js";
export { SetBuiltin as Set } from "./specialized/collections/set.js";
export { WeakMapBuiltin as WeakMap, WeakSetBuiltin as WeakSet } from "./specialized/collections/weak.js";
export { consoleBuiltin as console } from "./specialized/console.js";
export { DateBuiltin as Date } from "./specialized/date.js";
export { roundIfNumber as __float32 } from "./specialized/float32.js";
export { FunctionBuiltin as Function } from "./specialized/function.js";
export { math as Math } from "./specialized/math.js";
export { BufferBuiltin as Buffer } from "./specialized/node/buffer.js";
export {
  convertsToFinite as isFinite,
  convertsToNaN as isNaN,
  NumberBuiltin as Number,
} from "./specialized/number.js";
export { ObjectBuiltin as Object } from "./specialized/object.js";
export { PromiseBuiltin as Promise } from "./specialized/promise.js";
export { reflect as Reflect } from "./specialized/reflect.js";
export { RegExpBuiltin as RegExp } from "./specialized/regexp.js";
export { StringBuiltin as String } from "./specialized/string.js";

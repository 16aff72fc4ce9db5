// Generated on Node 20 by `node test/builtins/node-members.js --write`.

/** The names of Node's globals, by what `typeof` gives. */
export const globalsByType: Record<string, string> = {
  function: `
    AbortController AbortSignal AggregateError Array ArrayBuffer BigInt BigInt64Array BigUint64Array
    Blob Boolean BroadcastChannel Buffer ByteLengthQueuingStrategy CompressionStream
    CountQueuingStrategy Crypto CryptoKey CustomEvent DOMException DataView Date DecompressionStream
    Error EvalError Event EventTarget File FinalizationRegistry Float32Array Float64Array FormData
    Function Headers Int16Array Int32Array Int8Array Map MessageChannel MessageEvent MessagePort
    Number Object Performance PerformanceEntry PerformanceMark PerformanceMeasure PerformanceObserver
    PerformanceObserverEntryList PerformanceResourceTiming Promise Proxy RangeError
    ReadableByteStreamController ReadableStream ReadableStreamBYOBReader ReadableStreamBYOBRequest
    ReadableStreamDefaultController ReadableStreamDefaultReader ReferenceError RegExp Request
    Response Set SharedArrayBuffer String SubtleCrypto Symbol SyntaxError TextDecoder
    TextDecoderStream TextEncoder TextEncoderStream TransformStream TransformStreamDefaultController
    TypeError URIError URL URLSearchParams Uint16Array Uint32Array Uint8Array Uint8ClampedArray
    WeakMap WeakRef WeakSet WritableStream WritableStreamDefaultController
    WritableStreamDefaultWriter atob btoa clearImmediate clearInterval clearTimeout decodeURI
    decodeURIComponent encodeURI encodeURIComponent escape eval fetch isFinite isNaN parseFloat
    parseInt queueMicrotask setImmediate setInterval setTimeout structuredClone unescape`,
  number: `
    Infinity NaN`,
  undefined: `
    undefined`,
  object: `
    Atomics Intl JSON Math Reflect WebAssembly console crypto global globalThis performance process`,
};

/**
 * Each of Node's objects of which there is a built-in: its parent, and its own members by their kind and attributes.
 * A function is written `name/length`, and one that is another member under a second name `name/length=first`.
 */
export const nodeObjects: Record<string, Record<string, string | null>> = {
  globalThis: {
    parent: "globalThis.__proto__",
    "data writable configurable": `
      AbortController/0 AbortSignal/0 AggregateError/2 Array/1 ArrayBuffer/1 Atomics BigInt/1
      BigInt64Array/3 BigUint64Array/3 Blob/0 Boolean/1 BroadcastChannel/1 ByteLengthQueuingStrategy/1
      CompressionStream/1 CountQueuingStrategy/1 Crypto/0 CryptoKey/0 CustomEvent/1 DOMException/0
      DataView/1 Date/7 DecompressionStream/1 Error/1 EvalError/1 Event/1 EventTarget/0 File/2
      FinalizationRegistry/1 Float32Array/3 Float64Array/3 FormData/1 Function/1 Headers/0 Int16Array/3
      Int32Array/3 Int8Array/3 Intl JSON Map/0 Math MessageChannel/0 MessageEvent/1 MessagePort/0
      Number/1 Object/1 Performance/0 PerformanceEntry/0 PerformanceMark/1 PerformanceMeasure/0
      PerformanceObserver/1 PerformanceObserverEntryList/0 PerformanceResourceTiming/0 Promise/1
      Proxy/2 RangeError/1 ReadableByteStreamController/0 ReadableStream/0 ReadableStreamBYOBReader/1
      ReadableStreamBYOBRequest/0 ReadableStreamDefaultController/0 ReadableStreamDefaultReader/1
      ReferenceError/1 Reflect RegExp/2 Request/1 Response/0 Set/0 SharedArrayBuffer/1 String/1
      SubtleCrypto/0 Symbol/0 SyntaxError/1 TextDecoder/0 TextDecoderStream/0 TextEncoder/0
      TextEncoderStream/0 TransformStream/0 TransformStreamDefaultController/0 TypeError/1 URIError/1
      URL/1 URLSearchParams/0 Uint16Array/3 Uint32Array/3 Uint8Array/3 Uint8ClampedArray/3 WeakMap/0
      WeakRef/1 WeakSet/0 WebAssembly WritableStream/0 WritableStreamDefaultController/0
      WritableStreamDefaultWriter/1 console decodeURI/1 decodeURIComponent/1 encodeURI/1
      encodeURIComponent/1 escape/1 eval/1 globalThis isFinite/1 isNaN/1 parseFloat/1 parseInt/2
      unescape/1`,
    data: `
      Infinity NaN undefined`,
    "accessor configurable": `
      Buffer process`,
    "data writable enumerable configurable": `
      atob/1 btoa/1 clearImmediate/1 clearInterval/1 clearTimeout/1 fetch/1 global queueMicrotask/1
      setImmediate/4 setInterval/5 setTimeout/5 structuredClone/0`,
    "accessor enumerable configurable": `
      crypto performance`,
    "data configurable": `
      [Symbol.toStringTag]`,
  },
  TypedArray: {
    parent: "Function.prototype",
    "data configurable": `
      length name`,
    data: `
      prototype`,
    "data writable configurable": `
      from/1 of/0`,
    "accessor configurable": `
      [Symbol.species]`,
  },
  "TypedArray.prototype": {
    parent: "Object.prototype",
    "data writable configurable": `
      [Symbol.iterator]/0=values at/1 constructor/0 copyWithin/2 entries/0 every/1 fill/1 filter/1
      find/1 findIndex/1 findLast/1 findLastIndex/1 forEach/1 includes/1 indexOf/1 join/1 keys/0
      lastIndexOf/1 map/1 reduce/1 reduceRight/1 reverse/0 set/1 slice/2 some/1 sort/1 subarray/2
      toLocaleString/0 toReversed/0 toSorted/1 toString/0 values/0 with/2`,
    "accessor configurable": `
      [Symbol.toStringTag] buffer byteLength byteOffset length`,
  },
  "IteratorBase.prototype": {
    parent: "Object.prototype",
    "data writable configurable": `
      [Symbol.iterator]/0`,
  },
  "ListIterator.prototype": {
    parent: "IteratorBase.prototype",
    "data writable configurable": `
      next/0`,
    "data configurable": `
      [Symbol.toStringTag]`,
  },
  "MapIterator.prototype": {
    parent: "IteratorBase.prototype",
    "data writable configurable": `
      next/0`,
    "data configurable": `
      [Symbol.toStringTag]`,
  },
  "SetIterator.prototype": {
    parent: "IteratorBase.prototype",
    "data writable configurable": `
      next/0`,
    "data configurable": `
      [Symbol.toStringTag]`,
  },
  "StringIterator.prototype": {
    parent: "IteratorBase.prototype",
    "data writable configurable": `
      next/0`,
    "data configurable": `
      [Symbol.toStringTag]`,
  },
  "MatchIterator.prototype": {
    parent: "IteratorBase.prototype",
    "data writable configurable": `
      next/0`,
    "data configurable": `
      [Symbol.toStringTag]`,
  },
  "AsyncFunction.prototype": {
    parent: "Function.prototype",
    "data configurable": `
      [Symbol.toStringTag] constructor/1`,
  },
  "GeneratorFunction.prototype": {
    parent: "Function.prototype",
    "data configurable": `
      [Symbol.toStringTag] constructor/1 prototype`,
  },
  "AsyncGeneratorFunction.prototype": {
    parent: "Function.prototype",
    "data configurable": `
      [Symbol.toStringTag] constructor/1 prototype`,
  },
  "$Generator.prototype": {
    parent: "GeneratorObject.prototype",
  },
  "$AsyncGenerator.prototype": {
    parent: "AsyncGeneratorObject.prototype",
  },
  "GeneratorObject.prototype": {
    parent: "IteratorBase.prototype",
    "data configurable": `
      [Symbol.toStringTag] constructor`,
    "data writable configurable": `
      next/1 return/1 throw/1`,
  },
  "AsyncIteratorBase.prototype": {
    parent: "Object.prototype",
    "data writable configurable": `
      [Symbol.asyncIterator]/0`,
  },
  "AsyncGeneratorObject.prototype": {
    parent: "AsyncIteratorBase.prototype",
    "data configurable": `
      [Symbol.toStringTag] constructor`,
    "data writable configurable": `
      next/1 return/1 throw/1`,
  },
  AbortController: {
    parent: "Function.prototype",
    "data configurable": `
      length name`,
    data: `
      prototype`,
  },
  "AbortController.prototype": {
    parent: "Object.prototype",
    "data writable configurable": `
      constructor/0`,
    "accessor enumerable configurable": `
      signal`,
    "data writable enumerable configurable": `
      abort/0`,
    "data configurable": `
      [Symbol.toStringTag]`,
  },
  AbortSignal: {
    parent: "EventTarget",
    "data configurable": `
      length name`,
    data: `
      prototype`,
    "data writable configurable": `
      abort/0 any/1 timeout/1`,
  },
  "AbortSignal.prototype": {
    parent: "EventTarget.prototype",
    "data writable configurable": `
      constructor/0 throwIfAborted/0`,
    "accessor enumerable configurable": `
      aborted onabort`,
    "accessor configurable": `
      reason`,
    "data configurable": `
      [Symbol.toStringTag]`,
  },
  AggregateError: {
    parent: "Error",
    "data configurable": `
      length name`,
    data: `
      prototype`,
  },
  "AggregateError.prototype": {
    parent: "Error.prototype",
    "data writable configurable": `
      constructor/2 message name`,
  },
  Array: {
    parent: "Function.prototype",
    "data configurable": `
      length name`,
    data: `
      prototype`,
    "data writable configurable": `
      from/1 isArray/1 of/0`,
    "accessor configurable": `
      [Symbol.species]`,
  },
  "Array.prototype": {
    parent: "Object.prototype",
    "data writable": `
      length`,
    "data writable configurable": `
      [Symbol.iterator]/0=values at/1 concat/1 constructor/1 copyWithin/2 entries/0 every/1 fill/1
      filter/1 find/1 findIndex/1 findLast/1 findLastIndex/1 flat/0 flatMap/1 forEach/1 includes/1
      indexOf/1 join/1 keys/0 lastIndexOf/1 map/1 pop/0 push/1 reduce/1 reduceRight/1 reverse/0 shift/0
      slice/2 some/1 sort/1 splice/2 toLocaleString/0 toReversed/0 toSorted/1 toSpliced/2 toString/0
      unshift/1 values/0 with/2`,
    "data configurable": `
      [Symbol.unscopables]`,
  },
  ArrayBuffer: {
    parent: "Function.prototype",
    "data configurable": `
      length name`,
    data: `
      prototype`,
    "data writable configurable": `
      isView/1`,
    "accessor configurable": `
      [Symbol.species]`,
  },
  "ArrayBuffer.prototype": {
    parent: "Object.prototype",
    "data writable configurable": `
      constructor/1 resize/1 slice/2`,
    "accessor configurable": `
      byteLength maxByteLength resizable`,
    "data configurable": `
      [Symbol.toStringTag]`,
  },
  BigInt: {
    parent: "Function.prototype",
    "data configurable": `
      length name`,
    data: `
      prototype`,
    "data writable configurable": `
      asIntN/2 asUintN/2`,
  },
  "BigInt.prototype": {
    parent: "Object.prototype",
    "data writable configurable": `
      constructor/1 toLocaleString/0 toString/0 valueOf/0`,
    "data configurable": `
      [Symbol.toStringTag]`,
  },
  BigInt64Array: {
    parent: "TypedArray",
    "data configurable": `
      length name`,
    data: `
      BYTES_PER_ELEMENT prototype`,
  },
  "BigInt64Array.prototype": {
    parent: "TypedArray.prototype",
    "data writable configurable": `
      constructor/3`,
    data: `
      BYTES_PER_ELEMENT`,
  },
  BigUint64Array: {
    parent: "TypedArray",
    "data configurable": `
      length name`,
    data: `
      BYTES_PER_ELEMENT prototype`,
  },
  "BigUint64Array.prototype": {
    parent: "TypedArray.prototype",
    "data writable configurable": `
      constructor/3`,
    data: `
      BYTES_PER_ELEMENT`,
  },
  Boolean: {
    parent: "Function.prototype",
    "data configurable": `
      length name`,
    data: `
      prototype`,
  },
  "Boolean.prototype": {
    parent: "Object.prototype",
    "data writable configurable": `
      constructor/1 toString/0 valueOf/0`,
  },
  Buffer: {
    parent: "Uint8Array",
    "data configurable": `
      length name`,
    "data writable": `
      prototype`,
    "data writable enumerable configurable": `
      alloc/3 allocUnsafe/1 allocUnsafeSlow/1 byteLength/2 compare/2 concat/2 copyBytesFrom/3 from/3
      isBuffer/1 isEncoding/1 of/0 poolSize`,
    "accessor configurable": `
      [Symbol.species]`,
  },
  "Buffer.prototype": {
    parent: "Uint8Array.prototype",
    "data writable configurable": `
      constructor/3`,
    "data writable enumerable configurable": `
      asciiSlice/0 asciiWrite/0 base64Slice/0 base64Write/0 base64urlSlice/0 base64urlWrite/0 compare/5
      copy/4 equals/1 fill/4 hexSlice/0 hexWrite/0 includes/3 indexOf/3 inspect/2 lastIndexOf/3
      latin1Slice/0 latin1Write/0 readBigInt64BE/0 readBigInt64LE/0 readBigUInt64BE/0 readBigUInt64LE/0
      readBigUint64BE/0=readBigUInt64BE readBigUint64LE/0=readBigUInt64LE readDoubleBE/0 readDoubleLE/0
      readFloatBE/0 readFloatLE/0 readInt16BE/0 readInt16LE/0 readInt32BE/0 readInt32LE/0 readInt8/0
      readIntBE/2 readIntLE/2 readUInt16BE/0 readUInt16LE/0 readUInt32BE/0 readUInt32LE/0 readUInt8/0
      readUIntBE/2 readUIntLE/2 readUint16BE/0=readUInt16BE readUint16LE/0=readUInt16LE
      readUint32BE/0=readUInt32BE readUint32LE/0=readUInt32LE readUint8/0=readUInt8
      readUintBE/2=readUIntBE readUintLE/2=readUIntLE slice/2 subarray/2 swap16/0 swap32/0 swap64/0
      toJSON/0 toLocaleString/3=toString toString/3 ucs2Slice/0 ucs2Write/0 utf8Slice/0 utf8Write/0
      write/4 writeBigInt64BE/1 writeBigInt64LE/1 writeBigUInt64BE/1 writeBigUInt64LE/1
      writeBigUint64BE/1=writeBigUInt64BE writeBigUint64LE/1=writeBigUInt64LE writeDoubleBE/1
      writeDoubleLE/1 writeFloatBE/1 writeFloatLE/1 writeInt16BE/1 writeInt16LE/1 writeInt32BE/1
      writeInt32LE/1 writeInt8/1 writeIntBE/3 writeIntLE/3 writeUInt16BE/1 writeUInt16LE/1
      writeUInt32BE/1 writeUInt32LE/1 writeUInt8/1 writeUIntBE/3 writeUIntLE/3
      writeUint16BE/1=writeUInt16BE writeUint16LE/1=writeUInt16LE writeUint32BE/1=writeUInt32BE
      writeUint32LE/1=writeUInt32LE writeUint8/1=writeUInt8 writeUintBE/3=writeUIntBE
      writeUintLE/3=writeUIntLE`,
    "accessor enumerable": `
      offset parent`,
  },
  CustomEvent: {
    parent: "Event",
    "data configurable": `
      length name`,
    data: `
      prototype`,
  },
  "CustomEvent.prototype": {
    parent: "Event.prototype",
    "data writable configurable": `
      constructor/1`,
    "accessor enumerable configurable": `
      detail`,
    "data configurable": `
      [Symbol.toStringTag]`,
  },
  DOMException: {
    parent: "Function.prototype",
    "data configurable": `
      length name`,
    data: `
      prototype`,
    "data enumerable": `
      ABORT_ERR DATA_CLONE_ERR DOMSTRING_SIZE_ERR HIERARCHY_REQUEST_ERR INDEX_SIZE_ERR
      INUSE_ATTRIBUTE_ERR INVALID_ACCESS_ERR INVALID_CHARACTER_ERR INVALID_MODIFICATION_ERR
      INVALID_NODE_TYPE_ERR INVALID_STATE_ERR NAMESPACE_ERR NETWORK_ERR NOT_FOUND_ERR NOT_SUPPORTED_ERR
      NO_DATA_ALLOWED_ERR NO_MODIFICATION_ALLOWED_ERR QUOTA_EXCEEDED_ERR SECURITY_ERR SYNTAX_ERR
      TIMEOUT_ERR TYPE_MISMATCH_ERR URL_MISMATCH_ERR VALIDATION_ERR WRONG_DOCUMENT_ERR`,
  },
  "DOMException.prototype": {
    parent: "Error.prototype",
    "data writable configurable": `
      constructor/0`,
    "accessor enumerable configurable": `
      code message name`,
    "data enumerable": `
      ABORT_ERR DATA_CLONE_ERR DOMSTRING_SIZE_ERR HIERARCHY_REQUEST_ERR INDEX_SIZE_ERR
      INUSE_ATTRIBUTE_ERR INVALID_ACCESS_ERR INVALID_CHARACTER_ERR INVALID_MODIFICATION_ERR
      INVALID_NODE_TYPE_ERR INVALID_STATE_ERR NAMESPACE_ERR NETWORK_ERR NOT_FOUND_ERR NOT_SUPPORTED_ERR
      NO_DATA_ALLOWED_ERR NO_MODIFICATION_ALLOWED_ERR QUOTA_EXCEEDED_ERR SECURITY_ERR SYNTAX_ERR
      TIMEOUT_ERR TYPE_MISMATCH_ERR URL_MISMATCH_ERR VALIDATION_ERR WRONG_DOCUMENT_ERR`,
    "data configurable": `
      [Symbol.toStringTag]`,
  },
  DataView: {
    parent: "Function.prototype",
    "data configurable": `
      length name`,
    data: `
      prototype`,
  },
  "DataView.prototype": {
    parent: "Object.prototype",
    "data writable configurable": `
      constructor/1 getBigInt64/1 getBigUint64/1 getFloat32/1 getFloat64/1 getInt16/1 getInt32/1
      getInt8/1 getUint16/1 getUint32/1 getUint8/1 setBigInt64/2 setBigUint64/2 setFloat32/2
      setFloat64/2 setInt16/2 setInt32/2 setInt8/2 setUint16/2 setUint32/2 setUint8/2`,
    "accessor configurable": `
      buffer byteLength byteOffset`,
    "data configurable": `
      [Symbol.toStringTag]`,
  },
  Date: {
    parent: "Function.prototype",
    "data configurable": `
      length name`,
    data: `
      prototype`,
    "data writable configurable": `
      UTC/7 now/0 parse/1`,
  },
  "Date.prototype": {
    parent: "Object.prototype",
    "data writable configurable": `
      constructor/7 getDate/0 getDay/0 getFullYear/0 getHours/0 getMilliseconds/0 getMinutes/0
      getMonth/0 getSeconds/0 getTime/0 getTimezoneOffset/0 getUTCDate/0 getUTCDay/0 getUTCFullYear/0
      getUTCHours/0 getUTCMilliseconds/0 getUTCMinutes/0 getUTCMonth/0 getUTCSeconds/0 getYear/0
      setDate/1 setFullYear/3 setHours/4 setMilliseconds/1 setMinutes/3 setMonth/2 setSeconds/2
      setTime/1 setUTCDate/1 setUTCFullYear/3 setUTCHours/4 setUTCMilliseconds/1 setUTCMinutes/3
      setUTCMonth/2 setUTCSeconds/2 setYear/1 toDateString/0 toGMTString/0=toUTCString toISOString/0
      toJSON/1 toLocaleDateString/0 toLocaleString/0 toLocaleTimeString/0 toString/0 toTimeString/0
      toUTCString/0 valueOf/0`,
    "data configurable": `
      [Symbol.toPrimitive]/1`,
  },
  Error: {
    parent: "Function.prototype",
    "data configurable": `
      length name`,
    data: `
      prototype`,
    "data writable configurable": `
      captureStackTrace/2 prepareStackTrace/2`,
    "data writable enumerable configurable": `
      stackTraceLimit`,
  },
  "Error.prototype": {
    parent: "Object.prototype",
    "data writable configurable": `
      constructor/1 message name toString/0`,
  },
  EvalError: {
    parent: "Error",
    "data configurable": `
      length name`,
    data: `
      prototype`,
  },
  "EvalError.prototype": {
    parent: "Error.prototype",
    "data writable configurable": `
      constructor/1 message name`,
  },
  Event: {
    parent: "Function.prototype",
    "data configurable": `
      length name`,
    data: `
      prototype`,
    "data enumerable": `
      AT_TARGET BUBBLING_PHASE CAPTURING_PHASE NONE`,
  },
  "Event.prototype": {
    parent: "Object.prototype",
    "data writable configurable": `
      constructor/1`,
    "data writable enumerable configurable": `
      composedPath/0 initEvent/1 preventDefault/0 stopImmediatePropagation/0 stopPropagation/0`,
    "accessor enumerable configurable": `
      bubbles cancelBubble cancelable composed currentTarget defaultPrevented eventPhase returnValue
      srcElement target timeStamp type`,
    "accessor enumerable": `
      isTrusted`,
    "data configurable": `
      [Symbol.toStringTag]`,
  },
  EventTarget: {
    parent: "Function.prototype",
    "data configurable": `
      length name`,
    data: `
      prototype`,
  },
  "EventTarget.prototype": {
    parent: "Object.prototype",
    "data writable configurable": `
      constructor/0`,
    "data writable enumerable configurable": `
      addEventListener/2 dispatchEvent/1 removeEventListener/2`,
    "data configurable": `
      [Symbol.toStringTag]`,
  },
  Float32Array: {
    parent: "TypedArray",
    "data configurable": `
      length name`,
    data: `
      BYTES_PER_ELEMENT prototype`,
  },
  "Float32Array.prototype": {
    parent: "TypedArray.prototype",
    "data writable configurable": `
      constructor/3`,
    data: `
      BYTES_PER_ELEMENT`,
  },
  Float64Array: {
    parent: "TypedArray",
    "data configurable": `
      length name`,
    data: `
      BYTES_PER_ELEMENT prototype`,
  },
  "Float64Array.prototype": {
    parent: "TypedArray.prototype",
    "data writable configurable": `
      constructor/3`,
    data: `
      BYTES_PER_ELEMENT`,
  },
  Function: {
    parent: "Function.prototype",
    "data configurable": `
      length name`,
    data: `
      prototype/0`,
  },
  "Function.prototype": {
    parent: "Object.prototype",
    "data configurable": `
      length name`,
    "accessor configurable": `
      arguments caller`,
    "data writable configurable": `
      apply/2 bind/1 call/1 constructor/1 toString/0`,
    data: `
      [Symbol.hasInstance]/1`,
  },
  Int16Array: {
    parent: "TypedArray",
    "data configurable": `
      length name`,
    data: `
      BYTES_PER_ELEMENT prototype`,
  },
  "Int16Array.prototype": {
    parent: "TypedArray.prototype",
    "data writable configurable": `
      constructor/3`,
    data: `
      BYTES_PER_ELEMENT`,
  },
  Int32Array: {
    parent: "TypedArray",
    "data configurable": `
      length name`,
    data: `
      BYTES_PER_ELEMENT prototype`,
  },
  "Int32Array.prototype": {
    parent: "TypedArray.prototype",
    "data writable configurable": `
      constructor/3`,
    data: `
      BYTES_PER_ELEMENT`,
  },
  Int8Array: {
    parent: "TypedArray",
    "data configurable": `
      length name`,
    data: `
      BYTES_PER_ELEMENT prototype`,
  },
  "Int8Array.prototype": {
    parent: "TypedArray.prototype",
    "data writable configurable": `
      constructor/3`,
    data: `
      BYTES_PER_ELEMENT`,
  },
  JSON: {
    parent: "Object.prototype",
    "data writable configurable": `
      parse/2 stringify/3`,
    "data configurable": `
      [Symbol.toStringTag]`,
  },
  Map: {
    parent: "Function.prototype",
    "data configurable": `
      length name`,
    data: `
      prototype`,
    "accessor configurable": `
      [Symbol.species]`,
  },
  "Map.prototype": {
    parent: "Object.prototype",
    "data writable configurable": `
      [Symbol.iterator]/0=entries clear/0 constructor/0 delete/1 entries/0 forEach/1 get/1 has/1 keys/0
      set/2 values/0`,
    "accessor configurable": `
      size`,
    "data configurable": `
      [Symbol.toStringTag]`,
  },
  Math: {
    parent: "Object.prototype",
    "data writable configurable": `
      abs/1 acos/1 acosh/1 asin/1 asinh/1 atan/1 atan2/2 atanh/1 cbrt/1 ceil/1 clz32/1 cos/1 cosh/1
      exp/1 expm1/1 floor/1 fround/1 hypot/2 imul/2 log/1 log10/1 log1p/1 log2/1 max/2 min/2 pow/2
      random/0 round/1 sign/1 sin/1 sinh/1 sqrt/1 tan/1 tanh/1 trunc/1`,
    data: `
      E LN10 LN2 LOG10E LOG2E PI SQRT1_2 SQRT2`,
    "data configurable": `
      [Symbol.toStringTag]`,
  },
  Number: {
    parent: "Function.prototype",
    "data configurable": `
      length name`,
    data: `
      EPSILON MAX_SAFE_INTEGER MAX_VALUE MIN_SAFE_INTEGER MIN_VALUE NEGATIVE_INFINITY NaN
      POSITIVE_INFINITY prototype`,
    "data writable configurable": `
      isFinite/1 isInteger/1 isNaN/1 isSafeInteger/1 parseFloat/1 parseInt/2`,
  },
  "Number.prototype": {
    parent: "Object.prototype",
    "data writable configurable": `
      constructor/1 toExponential/1 toFixed/1 toLocaleString/0 toPrecision/1 toString/1 valueOf/0`,
  },
  Object: {
    parent: "Function.prototype",
    "data configurable": `
      length name`,
    data: `
      prototype`,
    "data writable configurable": `
      assign/2 create/2 defineProperties/2 defineProperty/3 entries/1 freeze/1 fromEntries/1
      getOwnPropertyDescriptor/2 getOwnPropertyDescriptors/1 getOwnPropertyNames/1
      getOwnPropertySymbols/1 getPrototypeOf/1 hasOwn/2 is/2 isExtensible/1 isFrozen/1 isSealed/1
      keys/1 preventExtensions/1 seal/1 setPrototypeOf/2 values/1`,
  },
  "Object.prototype": {
    parent: null,
    "data writable configurable": `
      __defineGetter__/2 __defineSetter__/2 __lookupGetter__/1 __lookupSetter__/1 constructor/1
      hasOwnProperty/1 isPrototypeOf/1 propertyIsEnumerable/1 toLocaleString/0 toString/0 valueOf/0`,
    "accessor configurable": `
      __proto__`,
  },
  Promise: {
    parent: "Function.prototype",
    "data configurable": `
      length name`,
    data: `
      prototype`,
    "data writable configurable": `
      all/1 allSettled/1 any/1 race/1 reject/1 resolve/1`,
    "accessor configurable": `
      [Symbol.species]`,
  },
  "Promise.prototype": {
    parent: "Object.prototype",
    "data writable configurable": `
      catch/1 constructor/1 finally/1 then/2`,
    "data configurable": `
      [Symbol.toStringTag]`,
  },
  RangeError: {
    parent: "Error",
    "data configurable": `
      length name`,
    data: `
      prototype`,
  },
  "RangeError.prototype": {
    parent: "Error.prototype",
    "data writable configurable": `
      constructor/1 message name`,
  },
  ReferenceError: {
    parent: "Error",
    "data configurable": `
      length name`,
    data: `
      prototype`,
  },
  "ReferenceError.prototype": {
    parent: "Error.prototype",
    "data writable configurable": `
      constructor/1 message name`,
  },
  Reflect: {
    parent: "Object.prototype",
    "data writable configurable": `
      apply/3 construct/2 defineProperty/3 deleteProperty/2 get/2 getOwnPropertyDescriptor/2
      getPrototypeOf/1 has/2 isExtensible/1 ownKeys/1 preventExtensions/1 set/3 setPrototypeOf/2`,
    "data configurable": `
      [Symbol.toStringTag]`,
  },
  RegExp: {
    parent: "Function.prototype",
    "data configurable": `
      length name`,
    data: `
      prototype`,
    "accessor configurable": `
      $& $' $+ $1 $2 $3 $4 $5 $6 $7 $8 $9 $_ $\` [Symbol.species] input lastMatch lastParen leftContext
      rightContext`,
  },
  "RegExp.prototype": {
    parent: "Object.prototype",
    "data writable configurable": `
      [Symbol.matchAll]/1 [Symbol.match]/1 [Symbol.replace]/2 [Symbol.search]/1 [Symbol.split]/2
      compile/2 constructor/2 exec/1 test/1 toString/0`,
    "accessor configurable": `
      dotAll flags global hasIndices ignoreCase multiline source sticky unicode unicodeSets`,
  },
  Set: {
    parent: "Function.prototype",
    "data configurable": `
      length name`,
    data: `
      prototype`,
    "accessor configurable": `
      [Symbol.species]`,
  },
  "Set.prototype": {
    parent: "Object.prototype",
    "data writable configurable": `
      [Symbol.iterator]/0=values add/1 clear/0 constructor/0 delete/1 entries/0 forEach/1 has/1
      keys/0=values values/0`,
    "accessor configurable": `
      size`,
    "data configurable": `
      [Symbol.toStringTag]`,
  },
  String: {
    parent: "Function.prototype",
    "data configurable": `
      length name`,
    data: `
      prototype`,
    "data writable configurable": `
      fromCharCode/1 fromCodePoint/1 raw/1`,
  },
  "String.prototype": {
    parent: "Object.prototype",
    data: `
      length`,
    "data writable configurable": `
      [Symbol.iterator]/0 anchor/1 at/1 big/0 blink/0 bold/0 charAt/1 charCodeAt/1 codePointAt/1
      concat/1 constructor/1 endsWith/1 fixed/0 fontcolor/1 fontsize/1 includes/1 indexOf/1
      isWellFormed/0 italics/0 lastIndexOf/1 link/1 localeCompare/1 match/1 matchAll/1 normalize/0
      padEnd/1 padStart/1 repeat/1 replace/2 replaceAll/2 search/1 slice/2 small/0 split/2 startsWith/1
      strike/0 sub/0 substr/2 substring/2 sup/0 toLocaleLowerCase/0 toLocaleUpperCase/0 toLowerCase/0
      toString/0 toUpperCase/0 toWellFormed/0 trim/0 trimEnd/0 trimLeft/0=trimStart trimRight/0=trimEnd
      trimStart/0 valueOf/0`,
  },
  Symbol: {
    parent: "Function.prototype",
    "data configurable": `
      length name`,
    data: `
      asyncDispose asyncIterator dispose hasInstance isConcatSpreadable iterator match matchAll
      prototype replace search species split toPrimitive toStringTag unscopables`,
    "data writable configurable": `
      for/1 keyFor/1`,
  },
  "Symbol.prototype": {
    parent: "Object.prototype",
    "data writable configurable": `
      constructor/0 toString/0 valueOf/0`,
    "accessor configurable": `
      description`,
    "data configurable": `
      [Symbol.toPrimitive]/1 [Symbol.toStringTag]`,
  },
  SyntaxError: {
    parent: "Error",
    "data configurable": `
      length name`,
    data: `
      prototype`,
  },
  "SyntaxError.prototype": {
    parent: "Error.prototype",
    "data writable configurable": `
      constructor/1 message name`,
  },
  TextDecoder: {
    parent: "Function.prototype",
    "data configurable": `
      length name`,
    data: `
      prototype`,
  },
  "TextDecoder.prototype": {
    parent: "Object.prototype",
    "data writable configurable": `
      constructor/0`,
    "data writable enumerable configurable": `
      decode/0`,
    "accessor enumerable configurable": `
      encoding fatal ignoreBOM`,
    "data configurable": `
      [Symbol.toStringTag]`,
  },
  TextEncoder: {
    parent: "Function.prototype",
    "data configurable": `
      length name`,
    data: `
      prototype`,
  },
  "TextEncoder.prototype": {
    parent: "Object.prototype",
    "data writable configurable": `
      constructor/0`,
    "accessor enumerable configurable": `
      encoding`,
    "data writable enumerable configurable": `
      encode/0 encodeInto/2`,
    "data configurable": `
      [Symbol.toStringTag]`,
  },
  TypeError: {
    parent: "Error",
    "data configurable": `
      length name`,
    data: `
      prototype`,
  },
  "TypeError.prototype": {
    parent: "Error.prototype",
    "data writable configurable": `
      constructor/1 message name`,
  },
  URIError: {
    parent: "Error",
    "data configurable": `
      length name`,
    data: `
      prototype`,
  },
  "URIError.prototype": {
    parent: "Error.prototype",
    "data writable configurable": `
      constructor/1 message name`,
  },
  URL: {
    parent: "Function.prototype",
    "data configurable": `
      length name`,
    data: `
      prototype`,
    "data writable enumerable configurable": `
      canParse/1 createObjectURL/1 parse/1 revokeObjectURL/1`,
  },
  "URL.prototype": {
    parent: "Object.prototype",
    "data writable configurable": `
      constructor/1`,
    "data writable enumerable configurable": `
      toJSON/0 toString/0`,
    "accessor enumerable configurable": `
      hash host hostname href origin password pathname port protocol search searchParams username`,
    "data configurable": `
      [Symbol.toStringTag]`,
  },
  URLSearchParams: {
    parent: "Function.prototype",
    "data configurable": `
      length name`,
    data: `
      prototype`,
  },
  "URLSearchParams.prototype": {
    parent: "Object.prototype",
    "data writable configurable": `
      [Symbol.iterator]/0=entries constructor/0`,
    "accessor enumerable configurable": `
      size`,
    "data writable enumerable configurable": `
      append/2 delete/1 entries/0 forEach/1 get/1 getAll/1 has/1 keys/0 set/2 sort/0 toString/0
      values/0`,
    "data configurable": `
      [Symbol.toStringTag]`,
  },
  Uint16Array: {
    parent: "TypedArray",
    "data configurable": `
      length name`,
    data: `
      BYTES_PER_ELEMENT prototype`,
  },
  "Uint16Array.prototype": {
    parent: "TypedArray.prototype",
    "data writable configurable": `
      constructor/3`,
    data: `
      BYTES_PER_ELEMENT`,
  },
  Uint32Array: {
    parent: "TypedArray",
    "data configurable": `
      length name`,
    data: `
      BYTES_PER_ELEMENT prototype`,
  },
  "Uint32Array.prototype": {
    parent: "TypedArray.prototype",
    "data writable configurable": `
      constructor/3`,
    data: `
      BYTES_PER_ELEMENT`,
  },
  Uint8Array: {
    parent: "TypedArray",
    "data configurable": `
      length name`,
    data: `
      BYTES_PER_ELEMENT prototype`,
  },
  "Uint8Array.prototype": {
    parent: "TypedArray.prototype",
    "data writable configurable": `
      constructor/3`,
    data: `
      BYTES_PER_ELEMENT`,
  },
  Uint8ClampedArray: {
    parent: "TypedArray",
    "data configurable": `
      length name`,
    data: `
      BYTES_PER_ELEMENT prototype`,
  },
  "Uint8ClampedArray.prototype": {
    parent: "TypedArray.prototype",
    "data writable configurable": `
      constructor/3`,
    data: `
      BYTES_PER_ELEMENT`,
  },
  WeakMap: {
    parent: "Function.prototype",
    "data configurable": `
      length name`,
    data: `
      prototype`,
  },
  "WeakMap.prototype": {
    parent: "Object.prototype",
    "data writable configurable": `
      constructor/0 delete/1 get/1 has/1 set/2`,
    "data configurable": `
      [Symbol.toStringTag]`,
  },
  WeakSet: {
    parent: "Function.prototype",
    "data configurable": `
      length name`,
    data: `
      prototype`,
  },
  "WeakSet.prototype": {
    parent: "Object.prototype",
    "data writable configurable": `
      add/1 constructor/0 delete/1 has/1`,
    "data configurable": `
      [Symbol.toStringTag]`,
  },
  atob: {
    parent: "Function.prototype",
    "data configurable": `
      length name`,
    "data writable": `
      prototype`,
  },
  "atob.prototype": {
    parent: "Object.prototype",
    "data writable configurable": `
      constructor/1`,
  },
  btoa: {
    parent: "Function.prototype",
    "data configurable": `
      length name`,
    "data writable": `
      prototype`,
  },
  "btoa.prototype": {
    parent: "Object.prototype",
    "data writable configurable": `
      constructor/1`,
  },
  clearImmediate: {
    parent: "Function.prototype",
    "data configurable": `
      length name`,
    "data writable": `
      prototype`,
  },
  "clearImmediate.prototype": {
    parent: "Object.prototype",
    "data writable configurable": `
      constructor/1`,
  },
  clearInterval: {
    parent: "Function.prototype",
    "data configurable": `
      length name`,
    "data writable": `
      prototype`,
  },
  "clearInterval.prototype": {
    parent: "Object.prototype",
    "data writable configurable": `
      constructor/1`,
  },
  clearTimeout: {
    parent: "Function.prototype",
    "data configurable": `
      length name`,
    "data writable": `
      prototype`,
  },
  "clearTimeout.prototype": {
    parent: "Object.prototype",
    "data writable configurable": `
      constructor/1`,
  },
  console: {
    parent: "console.__proto__",
    "data writable enumerable configurable": `
      Console/1 assert/0 clear/0 context/1 count/0 countReset/0 createTask/0 debug/0 dir/0 dirxml/0
      error/0 group/0 groupCollapsed/0 groupEnd/0 info/0 log/0 profile/0 profileEnd/0 table/0 time/0
      timeEnd/0 timeLog/0 timeStamp/0 trace/0 warn/0`,
    "data writable configurable": `
      _ignoreErrors _stderrErrorHandler/1 _stdoutErrorHandler/1 _times`,
    "accessor configurable": `
      _stderr _stdout`,
    "data configurable": `
      [Symbol.toStringTag]`,
  },
  decodeURI: {
    parent: "Function.prototype",
    "data configurable": `
      length name`,
  },
  decodeURIComponent: {
    parent: "Function.prototype",
    "data configurable": `
      length name`,
  },
  encodeURI: {
    parent: "Function.prototype",
    "data configurable": `
      length name`,
  },
  encodeURIComponent: {
    parent: "Function.prototype",
    "data configurable": `
      length name`,
  },
  escape: {
    parent: "Function.prototype",
    "data configurable": `
      length name`,
  },
  isFinite: {
    parent: "Function.prototype",
    "data configurable": `
      length name`,
  },
  isNaN: {
    parent: "Function.prototype",
    "data configurable": `
      length name`,
  },
  parseFloat: {
    parent: "Function.prototype",
    "data configurable": `
      length name`,
  },
  parseInt: {
    parent: "Function.prototype",
    "data configurable": `
      length name`,
  },
  performance: {
    parent: "performance.__proto__",
  },
  queueMicrotask: {
    parent: "Function.prototype",
    "data configurable": `
      length name`,
    "data writable": `
      prototype`,
  },
  "queueMicrotask.prototype": {
    parent: "Object.prototype",
    "data writable configurable": `
      constructor/1`,
  },
  setImmediate: {
    parent: "Function.prototype",
    "data configurable": `
      length name`,
    "data writable": `
      prototype`,
  },
  "setImmediate.prototype": {
    parent: "Object.prototype",
    "data writable configurable": `
      constructor/4`,
  },
  setInterval: {
    parent: "Function.prototype",
    "data configurable": `
      length name`,
    "data writable": `
      prototype`,
  },
  "setInterval.prototype": {
    parent: "Object.prototype",
    "data writable configurable": `
      constructor/5`,
  },
  setTimeout: {
    parent: "Function.prototype",
    "data configurable": `
      length name`,
    "data writable": `
      prototype`,
  },
  "setTimeout.prototype": {
    parent: "Object.prototype",
    "data writable configurable": `
      constructor/5`,
  },
  structuredClone: {
    parent: "Function.prototype",
    "data configurable": `
      length name`,
  },
  unescape: {
    parent: "Function.prototype",
    "data configurable": `
      length name`,
  },
  "node:buffer": {
    parent: "Object.prototype",
    "data writable enumerable configurable": `
      Blob/0 Buffer/3 File/2 SlowBuffer/1 atob/1 btoa/1 isAscii/1 isUtf8/1 kMaxLength kStringMaxLength
      resolveObjectURL/1 transcode/3`,
    "data enumerable": `
      constants`,
    "accessor enumerable configurable": `
      INSPECT_MAX_BYTES`,
  },
  "node:process": {
    parent: "node:process.__proto__",
    "data enumerable configurable": `
      _preload_modules arch config moduleLoadList pid platform release version versions`,
    "data writable enumerable configurable": `
      _debugEnd/0 _debugProcess/0 _events _eventsCount _fatalException/2 _getActiveHandles/0
      _getActiveRequests/0 _kill/0 _linkedBinding/1 _maxListeners _rawDebug/0
      _startProfilerIdleNotifier/0 _stopProfilerIdleNotifier/0 _tickCallback/0 abort/0
      allowedNodeEnvironmentFlags argv assert/0 availableMemory/0 binding/1 chdir/1 constrainedMemory/0
      cpuUsage/1 cwd/0 debugPort dlopen/0 domain emitWarning/4 env execArgv execPath exit/1
      getActiveResourcesInfo/0 getBuiltinModule/1 getegid/0 geteuid/0 getgid/0 getgroups/0 getuid/0
      hasUncaughtExceptionCaptureCallback/0 hrtime/1 initgroups/2 kill/2 loadEnvFile/0 memoryUsage/0
      nextTick/1 openStdin/0 ppid reallyExit/0 resourceUsage/0 setSourceMapsEnabled/1
      setUncaughtExceptionCaptureCallback/1 setegid/1 seteuid/1 setgid/1 setgroups/1 setuid/1 title
      umask/1 uptime/0`,
    "accessor enumerable configurable": `
      _exiting report sourceMapsEnabled stderr stdin stdout`,
    "accessor enumerable": `
      exitCode`,
    "data enumerable": `
      argv0 features`,
    "data writable": `
      [Symbol.toStringTag]`,
  },
  "node:url": {
    parent: "Object.prototype",
    "data writable enumerable configurable": `
      URL/1 URLSearchParams/0 Url/0 domainToASCII/1 domainToUnicode/1 fileURLToPath/1 format/2 parse/3
      pathToFileURL/2 resolve/2 resolveObject/2 urlToHttpOptions/1`,
  },
  "node:util": {
    parent: "Object.prototype",
    "data writable enumerable configurable": `
      MIMEParams/0 MIMEType/1 TextDecoder/0 TextEncoder/0 _errnoException/0 _exceptionWithHostPort/0
      _extend/2 callbackify/1 debug/2=debuglog debuglog/2 deprecate/4 format/0 formatWithOptions/1
      getSystemErrorMap/0 getSystemErrorName/1 inherits/2 inspect/2 isArray/1 isBoolean/1 isBuffer/1
      isDate/0 isDeepStrictEqual/2 isError/1 isFunction/1 isNull/1 isNullOrUndefined/1 isNumber/1
      isObject/1 isPrimitive/1 isRegExp/0 isString/1 isSymbol/1 isUndefined/1 log/0 parseArgs/0
      parseEnv/1 promisify/1 stripVTControlCharacters/1 styleText/2 toUSVString/1 types`,
    "accessor enumerable configurable": `
      aborted transferableAbortController transferableAbortSignal`,
  },
  "node:util/types": {
    parent: "Object.prototype",
    "data writable enumerable configurable": `
      isAnyArrayBuffer/0 isArgumentsObject/0 isArrayBuffer/0 isArrayBufferView/1 isAsyncFunction/0
      isBigInt64Array/1 isBigIntObject/0 isBigUint64Array/1 isBooleanObject/0 isBoxedPrimitive/0
      isDataView/0 isDate/0 isExternal/0 isFloat32Array/1 isFloat64Array/1 isGeneratorFunction/0
      isGeneratorObject/0 isInt16Array/1 isInt32Array/1 isInt8Array/1 isMap/0 isMapIterator/0
      isModuleNamespaceObject/0 isNativeError/0 isNumberObject/0 isPromise/0 isProxy/0 isRegExp/0
      isSet/0 isSetIterator/0 isSharedArrayBuffer/0 isStringObject/0 isSymbolObject/0 isTypedArray/1
      isUint16Array/1 isUint32Array/1 isUint8Array/1 isUint8ClampedArray/1 isWeakMap/0 isWeakSet/0`,
    "data enumerable": `
      isCryptoKey/1 isKeyObject/1`,
  },
  "globalThis.__proto__": {
    parent: "Object.prototype",
    "data writable configurable": `
      constructor/1`,
  },
  "console.__proto__": {
    parent: "Object.prototype",
  },
  "performance.__proto__": {
    parent: "EventTarget.prototype",
    "data writable configurable": `
      constructor/0 eventLoopUtilization/2 markResourceTiming/5 nodeTiming timerify/1`,
    "data writable enumerable configurable": `
      clearMarks/0 clearMeasures/0 clearResourceTimings/0 getEntries/0 getEntriesByName/1
      getEntriesByType/1 mark/1 measure/1 now/0 setResourceTimingBufferSize/1 toJSON/0`,
    "accessor enumerable configurable": `
      onresourcetimingbufferfull timeOrigin`,
    "data configurable": `
      [Symbol.toStringTag]`,
  },
  "node:process.__proto__": {
    parent: "node:process.__proto__.__proto__",
    "data writable configurable": `
      constructor/0`,
  },
  "node:process.__proto__.__proto__": {
    parent: "Object.prototype",
    "data writable configurable": `
      constructor/1`,
    "data writable enumerable configurable": `
      _events _eventsCount _maxListeners addListener/2 emit/1 eventNames/0 getMaxListeners/0
      listenerCount/2 listeners/1 off/2=removeListener on/2=addListener once/2 prependListener/2
      prependOnceListener/2 rawListeners/1 removeAllListeners/1 removeListener/2 setMaxListeners/1`,
  },
};

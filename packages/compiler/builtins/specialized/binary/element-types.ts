import { type Kind, TypedArray } from "./typed-array.js";

export class Int8ArrayBuiltin extends TypedArray {
  static readonly BYTES_PER_ELEMENT = 1;

  get $kind(): Kind {
    return Int8ArrayBuiltin;
  }
}

export class Uint8ArrayBuiltin extends TypedArray {
  static readonly BYTES_PER_ELEMENT = 1;

  get $kind(): Kind {
    return Uint8ArrayBuiltin;
  }
}

export class Uint8ClampedArrayBuiltin extends TypedArray {
  static readonly BYTES_PER_ELEMENT = 1;

  get $kind(): Kind {
    return Uint8ClampedArrayBuiltin;
  }
}

export class Int16ArrayBuiltin extends TypedArray {
  static readonly BYTES_PER_ELEMENT = 2;

  get $kind(): Kind {
    return Int16ArrayBuiltin;
  }
}

export class Uint16ArrayBuiltin extends TypedArray {
  static readonly BYTES_PER_ELEMENT = 2;

  get $kind(): Kind {
    return Uint16ArrayBuiltin;
  }
}

export class Int32ArrayBuiltin extends TypedArray {
  static readonly BYTES_PER_ELEMENT = 4;

  get $kind(): Kind {
    return Int32ArrayBuiltin;
  }
}

export class Uint32ArrayBuiltin extends TypedArray {
  static readonly BYTES_PER_ELEMENT = 4;

  get $kind(): Kind {
    return Uint32ArrayBuiltin;
  }
}

export class Float32ArrayBuiltin extends TypedArray {
  static readonly BYTES_PER_ELEMENT = 4;

  get $kind(): Kind {
    return Float32ArrayBuiltin;
  }
}

export class Float64ArrayBuiltin extends TypedArray {
  static readonly BYTES_PER_ELEMENT = 8;

  get $kind(): Kind {
    return Float64ArrayBuiltin;
  }
}

export class BigInt64ArrayBuiltin extends TypedArray {
  static readonly BYTES_PER_ELEMENT = 8;

  get $kind(): Kind {
    return BigInt64ArrayBuiltin;
  }

  override get $holdsBigInts(): boolean {
    return true;
  }
}

export class BigUint64ArrayBuiltin extends TypedArray {
  static readonly BYTES_PER_ELEMENT = 8;

  get $kind(): Kind {
    return BigUint64ArrayBuiltin;
  }

  override get $holdsBigInts(): boolean {
    return true;
  }
}

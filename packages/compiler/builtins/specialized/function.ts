import {
  callWith,
  functionKind,
  functionLength,
  functionName,
  isArray,
  isObject,
  refuse,
} from "solder:intrinsics";
import { raiseTypeError } from "../shared/raise.js";
import { copyArrayLike } from "./arrays/create.js";
import { restOf } from "./arrays/syntax.js";

interface Bound {
  $target?: Bound;
  $boundCount?: number;
}

function refuseSourceText(): never {
  return refuse("Function compiles source text at run time", "Write the function in the program.");
}

export class FunctionBuiltin {
  static $call(): never {
    return refuseSourceText();
  }

  static $construct(): never {
    return refuseSourceText();
  }

  get name(): string {
    let prefix = "";
    let target = this as Bound;
    for (let inner = target.$target; inner !== undefined; inner = inner.$target) {
      prefix += "bound ";
      target = inner;
    }
    return prefix + functionName(target);
  }

  get length(): number {
    let boundCount = 0;
    let target = this as Bound;
    for (let inner = target.$target; inner !== undefined; inner = inner.$target) {
      boundCount = (boundCount + (target.$boundCount ?? 0)) | 0;
      target = inner;
    }
    const length = functionLength(target) - boundCount;
    return length > 0 ? length : 0;
  }

  get [Symbol.toStringTag](): string | undefined {
    const kind = functionKind(this);
    return kind === "Function" || kind === "class" ? undefined : kind;
  }

  call(receiver: unknown, ...args: unknown[]): unknown {
    return callWith(this, receiver, ...args);
  }

  apply(receiver: unknown, args: unknown): unknown {
    if (args === undefined || args === null) return callWith(this, receiver);
    if (isArray(args)) return callWith(this, receiver, ...args);
    if (!isObject(args)) raiseTypeError("CreateListFromArrayLike called on non-object");
    return callWith(this, receiver, ...copyArrayLike(args as ArrayLike<unknown>));
  }

  bind(receiver: unknown, ...args: unknown[]): unknown {
    const target: unknown = this;
    if (typeof target !== "function") raiseTypeError("Bind must be called on a function");
    const leading = restOf(args, 0);
    function bound(...rest: unknown[]): unknown {
      return callWith(target, receiver, ...leading, ...rest);
    }
    bound.$target = target;
    bound.$boundCount = leading.length;
    return bound;
  }

  toString(): string {
    const name = (this as Bound).$target === undefined ? functionName(this) : "";
    return `function ${name}() { [native code] }`;
  }
}

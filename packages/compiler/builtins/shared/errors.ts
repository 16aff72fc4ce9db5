import { defineData, defineOwn, isFrozen, isObject, mayOverride, refuse } from "solder:intrinsics";
import { toText } from "../specialized/conversions.js";
import { describeError } from "./inspect/errors.js";
import type { Layout } from "./inspect/layout.js";

/** The value of an own property that is not enumerable. It is boxed because it may be undefined. */
interface Hidden {
  value: unknown;
}

function defineHidden(error: object, key: string, value: unknown): void {
  defineData(error, key, false, true, true, value);
}

export function errorText(error: { name?: unknown; message?: unknown }): string {
  const name = error.name;
  const nameText = name === undefined ? "Error" : toText(name);
  const message = error.message;
  const messageText = message === undefined ? "" : toText(message);
  if (nameText === "") return messageText;
  return messageText === "" ? nameText : `${nameText}: ${messageText}`;
}

/**
 * Its own `message`, `cause` and `stack` are behind accessors, which take less memory than properties with
 * attributes. Only where a subclass would come before the accessor are they real.
 */
export class ErrorBuiltin {
  // What only inherits from an error, or from the prototype, has neither of these.
  declare $ownError: true | undefined;
  declare $ownsStack: true | undefined;
  declare $message: unknown;
  declare $cause: Hidden | undefined;
  /** True until it is assigned. */
  declare $stack: Hidden | true | undefined;

  constructor(message?: unknown, options?: unknown) {
    this.$message = undefined;
    this.$cause = undefined;
    this.$stack = true;
    this.$ownError = true;
    this.$ownsStack = true;
    if (message !== undefined) {
      this.$message = toText(message);
      if (mayOverride(this, "message")) defineHidden(this, "message", this.$message);
    }
    if (isObject(options) && "cause" in options) {
      const value = options.cause;
      this.$cause = { value };
      if (mayOverride(this, "cause")) defineHidden(this, "cause", value);
    }
    if (mayOverride(this, "stack"))
      defineHidden(this, "stack", errorText({ name: this.$name, message: this.$message }));
  }

  static $call(message: unknown, options: unknown): object {
    return new ErrorBuiltin(message, options);
  }

  /** A stack lists no calls, so there is nothing to leave out. */
  static captureStackTrace(target: unknown): void {
    if (!(target instanceof ErrorBuiltin)) {
      refuse("Error.captureStackTrace is supported only on errors", "Extend Error, or remove the call.");
    }
    target.$stack = true;
    target.$ownsStack = true;
  }

  get $name(): string {
    return "Error";
  }

  get name(): unknown {
    return this.$name;
  }

  set name(value: unknown) {
    defineOwn(this, "name", value);
  }

  get message(): unknown {
    const message = this.$message;
    return message === undefined ? "" : message;
  }

  set message(value: unknown) {
    if (!this.$ownError || this.$message === undefined || value === undefined)
      defineOwn(this, "message", value);
    else this.$message = value;
  }

  get $has_cause(): boolean {
    return this.$cause !== undefined;
  }

  get cause(): unknown {
    return this.$cause?.value;
  }

  set cause(value: unknown) {
    const cause = this.$cause;
    if (!this.$ownError || cause === undefined) defineOwn(this, "cause", value);
    else cause.value = value;
  }

  get $has_stack(): boolean {
    return this.$stack !== undefined;
  }

  get stack(): unknown {
    const stack = this.$stack;
    return stack === true ? errorText(this) : stack?.value;
  }

  set stack(value: unknown) {
    if (!this.$ownsStack || this.$stack === undefined) defineOwn(this, "stack", value);
    else this.$stack = { value };
  }

  toString(): string {
    return errorText(this);
  }

  $hasHidden(key: string | symbol): boolean {
    if (key === "stack") return this.$ownsStack === true && this.$stack !== undefined;
    if (!this.$ownError) return false;
    return key === "message" ? this.$message !== undefined : key === "cause" && this.$cause !== undefined;
  }

  $deleteHidden(key: string): boolean {
    if (!this.$hasHidden(key)) return true;
    if (isFrozen(this)) return false;
    if (key === "message") this.$message = undefined;
    if (key === "cause") this.$cause = undefined;
    if (key === "stack") this.$stack = undefined;
    return true;
  }

  $inspect(layout: Layout): void {
    describeError(layout, this);
  }
}

export class TypeErrorBuiltin extends ErrorBuiltin {
  static override $call(message: unknown, options: unknown): object {
    return new TypeErrorBuiltin(message, options);
  }

  override get $name(): string {
    return "TypeError";
  }
}

export class RangeErrorBuiltin extends ErrorBuiltin {
  static override $call(message: unknown, options: unknown): object {
    return new RangeErrorBuiltin(message, options);
  }

  override get $name(): string {
    return "RangeError";
  }
}

export class SyntaxErrorBuiltin extends ErrorBuiltin {
  static override $call(message: unknown, options: unknown): object {
    return new SyntaxErrorBuiltin(message, options);
  }

  override get $name(): string {
    return "SyntaxError";
  }
}

export class ReferenceErrorBuiltin extends ErrorBuiltin {
  static override $call(message: unknown, options: unknown): object {
    return new ReferenceErrorBuiltin(message, options);
  }

  override get $name(): string {
    return "ReferenceError";
  }
}

export class URIErrorBuiltin extends ErrorBuiltin {
  static override $call(message: unknown, options: unknown): object {
    return new URIErrorBuiltin(message, options);
  }

  override get $name(): string {
    return "URIError";
  }
}

export class EvalErrorBuiltin extends ErrorBuiltin {
  static override $call(message: unknown, options: unknown): object {
    return new EvalErrorBuiltin(message, options);
  }

  override get $name(): string {
    return "EvalError";
  }
}

export class AggregateErrorBuiltin extends ErrorBuiltin {
  constructor(errors: unknown, message?: unknown, options?: unknown) {
    super(message, options);
    defineHidden(this, "errors", [...(errors as Iterable<unknown>)]);
  }

  static override $call(errors: unknown, message: unknown, options?: unknown): object {
    return new AggregateErrorBuiltin(errors, message, options);
  }

  override get $name(): string {
    return "AggregateError";
  }
}

export class SuppressedErrorBuiltin extends ErrorBuiltin {
  constructor(error: unknown, suppressed: unknown, message?: unknown) {
    super(message);
    defineHidden(this, "error", error);
    defineHidden(this, "suppressed", suppressed);
  }

  static override $call(error: unknown, suppressed: unknown, message?: unknown): object {
    return new SuppressedErrorBuiltin(error, suppressed, message);
  }

  override get $name(): string {
    return "SuppressedError";
  }
}

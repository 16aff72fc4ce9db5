import { defineData, defineOwn, hasOwn, isObject, refuse } from "solder:intrinsics";
import { toText } from "../specialized/conversions.js";
import { describeError } from "./inspect/errors.js";
import type { Layout } from "./inspect/layout.js";

/** The value of an own property that is not enumerable. It is boxed because it may be undefined. */
interface Hidden {
  value: unknown;
}

export function errorText(error: { name?: unknown; message?: unknown }): string {
  const name = error.name;
  const nameText = name === undefined ? "Error" : toText(name);
  const message = error.message;
  const messageText = message === undefined ? "" : toText(message);
  if (nameText === "") return messageText;
  return messageText === "" ? nameText : `${nameText}: ${messageText}`;
}

/** Whether a subclass's prototype has a `message`, which comes before the accessor. If none can, this costs nothing. */
let mayHideMessage = false;

export class ErrorBuiltin {
  declare $message: unknown;
  declare $cause: Hidden | undefined;
  declare $stack: Hidden | undefined;

  constructor(message?: unknown, options?: unknown) {
    this.$message = undefined;
    this.$cause = undefined;
    this.$stack = undefined;
    if (message !== undefined) this.$message = toText(message);
    if (mayHideMessage && message !== undefined)
      defineData(this, "message", false, true, true, this.$message);
    if (isObject(options) && "cause" in options) this.$cause = { value: options.cause };
  }

  static $call(message: unknown, options: unknown): object {
    return new ErrorBuiltin(message, options);
  }

  /** A stack lists no calls, so an error's has nothing to gain or to leave out. */
  static captureStackTrace(target: unknown): void {
    if (!(target instanceof ErrorBuiltin)) {
      refuse("Error.captureStackTrace is supported only on errors", "Extend Error, or remove the call.");
    }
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
    if (hasOwn(this, "constructor")) mayHideMessage = true;
    if (this.$message === undefined || value === undefined) defineOwn(this, "message", value);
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
    if (cause === undefined) defineOwn(this, "cause", value);
    else cause.value = value;
  }

  get stack(): unknown {
    const stack = this.$stack;
    return stack === undefined ? errorText(this) : stack.value;
  }

  set stack(value: unknown) {
    this.$stack = { value };
  }

  toString(): string {
    return errorText(this);
  }

  $hasHidden(key: string | symbol): boolean {
    if (key === "message") return this.$message !== undefined;
    return key === "cause" ? this.$cause !== undefined : key === "stack";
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
  declare $errors: unknown;

  constructor(errors: unknown, message?: unknown, options?: unknown) {
    super(message, options);
    this.$errors = [...(errors as Iterable<unknown>)];
  }

  static override $call(errors: unknown, message: unknown, options?: unknown): object {
    return new AggregateErrorBuiltin(errors, message, options);
  }

  override get $name(): string {
    return "AggregateError";
  }

  get errors(): unknown {
    return this.$errors;
  }

  set errors(value: unknown) {
    this.$errors = value;
  }

  override $hasHidden(key: string | symbol): boolean {
    return key === "errors" || super.$hasHidden(key);
  }
}

export class SuppressedErrorBuiltin extends ErrorBuiltin {
  declare $error: unknown;
  declare $suppressed: unknown;

  constructor(error: unknown, suppressed: unknown, message?: unknown) {
    super(message);
    this.$error = error;
    this.$suppressed = suppressed;
  }

  static override $call(error: unknown, suppressed: unknown, message?: unknown): object {
    return new SuppressedErrorBuiltin(error, suppressed, message);
  }

  override get $name(): string {
    return "SuppressedError";
  }

  get error(): unknown {
    return this.$error;
  }

  set error(value: unknown) {
    this.$error = value;
  }

  get suppressed(): unknown {
    return this.$suppressed;
  }

  set suppressed(value: unknown) {
    this.$suppressed = value;
  }

  override $hasHidden(key: string | symbol): boolean {
    return key === "error" || key === "suppressed" || super.$hasHidden(key);
  }
}

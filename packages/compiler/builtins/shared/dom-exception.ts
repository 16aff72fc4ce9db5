import { isObject } from "solder:intrinsics";
import { toText } from "../specialized/conversions.js";
import { ErrorBuiltin } from "./errors.js";
import { raiseTypeError } from "./raise.js";

/** Indexed by legacy code, less one. */
const codedNames = [
  "IndexSizeError",
  "DOMStringSizeError",
  "HierarchyRequestError",
  "WrongDocumentError",
  "InvalidCharacterError",
  "NoDataAllowedError",
  "NoModificationAllowedError",
  "NotFoundError",
  "NotSupportedError",
  "InUseAttributeError",
  "InvalidStateError",
  "SyntaxError",
  "InvalidModificationError",
  "NamespaceError",
  "InvalidAccessError",
  "ValidationError",
  "TypeMismatchError",
  "SecurityError",
  "NetworkError",
  "AbortError",
  "URLMismatchError",
  "QuotaExceededError",
  "TimeoutError",
  "InvalidNodeTypeError",
  "DataCloneError",
];

export class DOMExceptionBuiltin extends ErrorBuiltin {
  declare $domName: string;

  /** The second argument is the name, or options that hold it. */
  constructor(message?: unknown, options?: unknown) {
    super(message, options);
    this.$domName = "Error";
    if (isObject(options)) {
      if ("name" in options) this.$domName = toText(options.name);
    } else if (options !== undefined) {
      this.$domName = toText(options);
    }
  }

  static override $call(): never {
    return raiseTypeError("Class constructor DOMException cannot be invoked without 'new'");
  }

  override get name(): string {
    return this.$domName;
  }

  override get message(): unknown {
    return this.$message ?? "";
  }

  get code(): number {
    return codedNames.indexOf(this.$domName) + 1;
  }

  get [Symbol.toStringTag](): string {
    return "DOMException";
  }

  override $hasHidden(key: string | symbol): boolean {
    return key !== "message" && super.$hasHidden(key);
  }
}

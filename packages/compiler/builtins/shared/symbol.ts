import { appendElement, createSymbol, symbolDescription } from "solder:intrinsics";
import { mention } from "../specialized/checks.js";
import { toText } from "../specialized/conversions.js";
import { raiseTypeError } from "./raise.js";

const registry: symbol[] = [];

/** The key of an object's own inspect method. Undefined until the program asks for it. */
export let customInspectKey: symbol | undefined;

export function symbolText(symbol: symbol): string {
  return `Symbol(${symbolDescription(symbol) ?? ""})`;
}

function checkSymbol(value: unknown): symbol {
  if (typeof value !== "symbol") raiseTypeError(`${mention(value)} is not a symbol`);
  return value;
}

export class SymbolBuiltin {
  static $call(description: unknown): symbol {
    return createSymbol(description === undefined ? undefined : toText(description));
  }

  static $construct(): never {
    return raiseTypeError("Symbol is not a constructor");
  }

  static for(key: unknown): symbol {
    const description = toText(key);
    // Node registers these two well-known symbols.
    if (description === "nodejs.dispose") return Symbol.dispose;
    if (description === "nodejs.asyncDispose") return Symbol.asyncDispose;
    for (const known of registry) {
      if (symbolDescription(known) === description) return known;
    }
    const symbol = createSymbol(description);
    appendElement(registry, symbol);
    if (description === "nodejs.util.inspect.custom") customInspectKey = symbol;
    return symbol;
  }

  static keyFor(value: unknown): string | undefined {
    const symbol = checkSymbol(value);
    if (symbol === Symbol.dispose) return "nodejs.dispose";
    if (symbol === Symbol.asyncDispose) return "nodejs.asyncDispose";
    return registry.includes(symbol) ? symbolDescription(symbol) : undefined;
  }

  get description(): string | undefined {
    return symbolDescription(checkSymbol(this));
  }

  get [Symbol.toStringTag](): string {
    return "Symbol";
  }

  toString(): string {
    return symbolText(checkSymbol(this));
  }

  valueOf(): symbol {
    return checkSymbol(this);
  }

  [Symbol.toPrimitive](_hint: unknown): symbol {
    return checkSymbol(this);
  }
}

import { toText } from "../../specialized/conversions.js";
import { parseJson } from "./parse.js";
import { revive } from "./revive.js";
import { stringifyJson } from "./stringify.js";

export const json = {
  $namespace: true,
  [Symbol.toStringTag]: "JSON",

  parse(text: unknown, reviver: unknown): unknown {
    const value = parseJson(toText(text));
    return typeof reviver === "function" ? revive({ "": value }, "", value, reviver) : value;
  },

  stringify(value: unknown, replacer: unknown, space: unknown): string | undefined {
    return stringifyJson(value, replacer, space);
  },
};

// Node 20's objects, of which the built-ins are versions. They are read from a table, so that a build does not depend on
// the Node that runs it.

import type { Template } from "./ir/ir.js";
import type { Key } from "./ir/keys.js";
import { memoize } from "./memoize.js";
import { nodeObjects } from "./node-members.js";

export interface NodeMember {
  isData: boolean;
  writable: boolean;
  enumerable: boolean;
  configurable: boolean;
  /** For a function. */
  length?: number;
  /** For a method that is another one under a second name, as `Set.prototype.keys` is. */
  firstName?: string;
}

export class Twin {
  readonly #members = new Map<string, NodeMember>();
  readonly #parent: string | null;

  constructor({ parent, ...groups }: Record<string, string | null>) {
    this.#parent = parent;
    for (const [heading, words] of Object.entries(groups)) {
      const [isData, writable, enumerable, configurable] = [
        "data",
        "writable",
        "enumerable",
        "configurable",
      ].map((word) => heading.includes(word));
      for (const word of words?.match(/\S+/g) ?? []) {
        const [name, digits, firstName] = word.split(/[/=]/);
        const length = digits === undefined ? undefined : Number(digits);
        this.#members.set(name, { isData, writable, enumerable, configurable, length, firstName });
      }
    }
  }

  own(key: Key): NodeMember | undefined {
    if (typeof key === "string") return key.startsWith("[") ? undefined : this.#members.get(key);
    return key.kind === "symbol" ? this.#members.get(`[${key.name}]`) : undefined;
  }

  /** Its own, or one that it inherits. */
  find(key: Key): NodeMember | undefined {
    return this.own(key) ?? (this.#parent === null ? undefined : twinAt(this.#parent)?.find(key));
  }
}

const twinAt: (path: string) => Twin | undefined = memoize((path) =>
  Object.hasOwn(nodeObjects, path) ? new Twin(nodeObjects[path]) : undefined,
);

export function isOfBuiltins({ isBuiltinPrototype, code }: Template): boolean {
  return isBuiltinPrototype === true || (code?.role === "constructor" && code.source.isBuiltin);
}

export function twinInNode(template: Template): Twin | undefined {
  if (template.builtinPath !== undefined) return twinAt(template.builtinPath);
  return isOfBuiltins(template) ? twinAt(template.name) : undefined;
}

/** The `length` of a function such as `parseInt` or `Array.prototype.at`. */
export function lengthInNode(path: string): number | undefined {
  const dot = path.lastIndexOf(".");
  return twinAt(dot < 0 ? "globalThis" : path.slice(0, dot))?.find(path.slice(dot + 1))?.length;
}

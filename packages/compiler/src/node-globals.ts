import { globalsByType } from "./node-members.js";

/** Portable code asks for these to find its host, and does without them. Firmware answers that it has none. */
const optional = new Set([
  ...["process", "Buffer", "require", "navigator", "crypto", "fetch", "Blob", "MessageChannel"],
  ...["WebAssembly", "SharedArrayBuffer", "Proxy", "WeakRef", "FinalizationRegistry", "Intl"],
]);

const types = new Map(
  Object.entries(globalsByType).flatMap(([type, names]) =>
    (names.match(/\S+/g) ?? []).map((name) => [name, type]),
  ),
);

/** What `typeof` gives in Node 20, for a global that a program may count on. */
export function nodeGlobalType(name: string): string | undefined {
  return optional.has(name) ? undefined : types.get(name);
}

export function isGlobalInNode(name: string): boolean {
  return types.has(name) || optional.has(name) || name.includes(".") || name.startsWith("__");
}

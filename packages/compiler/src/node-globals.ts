/** Portable code asks for these to find its host, and does without them. Firmware answers that it has none. */
const optional = new Set([
  ...["process", "Buffer", "require", "navigator", "crypto", "fetch", "Blob", "MessageChannel"],
  ...["WebAssembly", "SharedArrayBuffer", "Proxy", "WeakRef", "FinalizationRegistry"],
]);

/** What `typeof` gives in the Node that runs the build, for a global that a program may count on. */
export function nodeGlobalType(name: string): string | undefined {
  return optional.has(name) || !(name in globalThis) ? undefined : typeof Reflect.get(globalThis, name);
}

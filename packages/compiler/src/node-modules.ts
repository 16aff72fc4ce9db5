// The modules of Node that firmware has.

/** The built-ins export these under their names with `node:`. */
const AMONG_BUILTINS = ["buffer", "process", "url", "util", "util/types"];

/** These are files of the compiler's own dependencies. */
const FROM_NPM: Record<string, string> = {
  events: "events/events.js",
};

/** These lie in `modules/`, each with a `.ts` file to import and a `.cjs` file to require. */
const OWN: Record<string, string> = {
  stream: "stream/index",
  "stream/promises": "stream/promises",
  string_decoder: "string-decoder",
};

function withoutPrefix(specifier: string): string {
  return specifier.replace(/^node:/, "");
}

export function builtinForModule(specifier: unknown): string | undefined {
  const name = withoutPrefix(String(specifier));
  return AMONG_BUILTINS.includes(name) ? `node:${name}` : undefined;
}

/** What to resolve from the compiler's own folder. */
export function fileForModule(specifier: string, isRequired: boolean): string | undefined {
  const name = withoutPrefix(specifier);
  if (Object.hasOwn(OWN, name)) return `./modules/${OWN[name]}.${isRequired ? "cjs" : "ts"}`;
  return Object.hasOwn(FROM_NPM, name) ? FROM_NPM[name] : undefined;
}

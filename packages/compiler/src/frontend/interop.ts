// esbuild's helpers between the two kinds of module copy getters in a loop, which would blur the types of all
// that a module exports. Here each becomes a literal with the names that the bundle uses.

import type { AnyNode, CallExpression, Program } from "acorn";
import { getOrCreate } from "../memoize.js";
import type { Namespaces } from "./bundler-helpers.js";
import { expression, replace, statements } from "./snippets.js";
import { memberName, targetsOf, walk } from "./syntax.js";

interface Uses {
  names: Set<string>;
  /** It is also used as a whole. */
  escapes: boolean;
}

const RE_EXPORT = `((target, source) => {
  for (const key of Object.keys(source)) {
    if (key !== "default" && key !== "__esModule" && !Object.hasOwn(target, key)) target[key] = source[key];
  }
})(TARGET, SOURCE)`;

function findUses(program: Program): Map<string, Uses> {
  const all = new Map<string, Uses>();
  walk(program, (node, parent) => {
    if (node.type !== "Identifier" || targetsOf(parent).includes(node)) return;
    if (parent?.type === "MemberExpression" && !parent.computed && parent.property === node) return;
    const uses = getOrCreate(all, node.name, () => ({ names: new Set<string>(), escapes: false }));
    const name = memberName(parent);
    if (name === undefined) uses.escapes = true;
    else uses.names.add(name);
  });
  return all;
}

/** Node copies what a CommonJS module exports. An importer that is itself run as CommonJS sees it change. */
function namespaceText({ names, escapes }: Uses, isNodeMode: boolean): string {
  const keys = [...names].filter((name) => name !== "default").map((name) => JSON.stringify(name));
  const members = isNodeMode
    ? ["default: HELD", ...keys.map((key) => `[${key}]: HELD?.[${key}]`)]
    : [
        "get default() { return HELD?.__esModule ? HELD.default : HELD; }",
        ...keys.map((key) => `get ${key}() { return HELD?.[${key}]; }`),
      ];
  if (!escapes) return `HELD = SOURCE, { ${members.join(", ")} }`;
  const fallback = isNodeMode ? "HELD" : "HELD?.__esModule ? HELD.default : HELD";
  return `HELD = SOURCE, { ...HELD, default: ${fallback}, ${keys.map((key) => `[${key}]: HELD?.[${key}]`)} }`;
}

/** A namespace that a helper adds to is taken out of `namespaces`, and so stays a plain object. */
export function rewriteInterop(program: Program, helpers: Set<string>, namespaces: Namespaces): void {
  if (!["__toESM", "__toCommonJS", "__reExport"].some((name) => helpers.has(name))) return;
  const uses = findUses(program);
  const temporaries: AnyNode[] = [];

  function toNamespace({ arguments: [source, mode], start }: CallExpression, parent?: AnyNode): AnyNode {
    const [target] = targetsOf(parent);
    if (target?.type !== "Identifier") return source;
    const held = `${target.name}.held`;
    temporaries.push(...statements("var HELD", 0, { HELD: held }));
    const text = namespaceText(
      uses.get(target.name) ?? { names: new Set(), escapes: false },
      mode !== undefined,
    );
    return expression(text, start, { HELD: held, SOURCE: source });
  }

  walk(program, (node, parent) => {
    if (node.type !== "CallExpression" || node.callee.type !== "Identifier") return;
    const helper = helpers.has(node.callee.name) ? node.callee.name : "";
    const [first, second] = node.arguments;
    if (helper !== "" && first?.type === "Identifier") namespaces.delete(first.name);
    if (helper === "__toESM") {
      replace(node, toNamespace(node, parent));
    } else if (helper === "__toCommonJS") {
      const text = 'Object.defineProperty(NAMESPACE, "__esModule", { value: true })';
      replace(node, expression(text, node.start, { NAMESPACE: first }));
    } else if (helper === "__reExport") {
      replace(node, expression(RE_EXPORT, node.start, { TARGET: first, SOURCE: second }));
    }
  });
  program.body.unshift(...(temporaries as Program["body"]));
}

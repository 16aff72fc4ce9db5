// esbuild wraps each CommonJS module, and each ES module that one requires, in a call of a helper. Here those
// become plain declarations, from which the analysis learns as much as from a top level.

import type { AnyNode, FunctionExpression, ObjectExpression, Program, Property } from "acorn";
import { declaratorOf } from "./bundler-helpers.js";
import { expression, replace, statements } from "./snippets.js";
import type { Source } from "./source.js";
import { assignsAny, isNamed, memberName, walk } from "./syntax.js";

export interface Modules {
  /** The function that holds each module's code. */
  bodies: Map<number, "commonjs" | "module">;
  /** The same functions, by the name of each module's loader. */
  code: Map<string, FunctionExpression>;
  /** The functions that cannot return before their module has run to its end. */
  loaders: Set<string>;
  /** For the variable that is a module's `module.exports`: the constant that stands in until it is assigned. */
  fallbacks: Map<string, string>;
  /** The targets of the `exports.a = exports.b = void 0` with which tsc and Babel begin a module. */
  announced: Set<AnyNode>;
  /** The loader of the entry, if that is a CommonJS module. */
  main?: string;
}

interface Wrapper {
  name: string;
  kind: "commonjs" | "module";
  body: FunctionExpression;
  at: number;
}

const NODE_MEMBERS = ["id", "path", "filename", "loaded", "children", "paths", "parent"];

const MODULE_OBJECT = `
  const INITIAL = {};
  var EXPORTS;
  const MODULE = {
    get exports() { return EXPORTS; },
    set exports(value) { EXPORTS = value; },
    ${NODE_MEMBERS.map((name) => `get ${name}() { return MISSING_${name}; }`).join(",")}
  };`;

const CYCLIC_LOADER = `
  let STATE = 0;
  const LOADER = () => {
    if (STATE === 0) { STATE = 1; RUN; }
    return RESULT;
  };`;

const LOADER = `
  let STATE = 0;
  const LOADER = () => {
    if (STATE !== 2) {
      if (STATE === 1) throw new Error("This module has failed to load");
      STATE = 1; RUN; STATE = 2;
    }
    return RESULT;
  };`;

function wrapperIn(statement: AnyNode, helpers: Set<string>): Wrapper | undefined {
  const { id, init } = declaratorOf(statement) ?? {};
  if (id === undefined || init?.type !== "CallExpression" || init.callee.type !== "Identifier")
    return undefined;
  const helper = init.callee.name;
  if (!helpers.has(helper) || !/^__(commonJS|esm)\d*$/.test(helper)) return undefined;
  const body = ((init.arguments[0] as ObjectExpression).properties[0] as Property)
    .value as FunctionExpression;
  const kind = helper.startsWith("__esm") ? "module" : "commonjs";
  return body.async ? undefined : { name: id.name, kind, body, at: statement.start };
}

/** The modules that may be required while they are running. */
function findCyclic(wrappers: Wrapper[]): Set<string> {
  const required = new Map(wrappers.map(({ name }) => [name, new Set<string>()]));
  for (const { name, body } of wrappers) {
    walk(body, (node) => {
      if (node.type === "Identifier" && required.has(node.name)) required.get(name)?.add(node.name);
    });
  }
  function reachesItself(name: string): boolean {
    const reached = new Set(required.get(name));
    for (const other of reached) for (const next of required.get(other) ?? []) reached.add(next);
    return reached.has(name);
  }
  return new Set([...required.keys()].filter(reachesItself));
}

/** Makes `module.exports` a variable, so that a read after an assignment has only the type assigned. */
function nameMembers({ name, body }: Wrapper): void {
  const module = body.params[1];
  if (module?.type !== "Identifier" || assignsAny(body, [module.name])) return;
  walk(body, (node, parent) => {
    if (node.type !== "MemberExpression" || !isNamed(node.object, module.name)) return;
    const member = memberName(node) ?? "";
    const isCallee = parent?.type === "CallExpression" && parent.callee === node;
    const variable = member === "exports" ? `${name}.exports` : `module.${member}`;
    // A package that asks for `module.require` does without it, but a call of it cannot.
    if (
      NODE_MEMBERS.includes(member) ||
      (member === "require" && isCallee) ||
      (member === "exports" && !isCallee)
    ) {
      replace(node, expression("NAME", node.start, { NAME: variable }));
    }
  });
}

/** Looks only at the statements before anything else can have assigned an export. */
function announcedIn({ body: { params, body } }: Wrapper): AnyNode[] {
  const exports = params[0]?.type === "Identifier" ? params[0].name : "";
  const found: AnyNode[] = [];
  for (const statement of body.body) {
    if (statement.type === "VariableDeclaration" && !/^__/.test(declaratorOf(statement)?.id.name ?? ""))
      break;
    if (statement.type === "VariableDeclaration") continue;
    if (statement.type !== "ExpressionStatement") break;
    let value: AnyNode = statement.expression;
    const marksModule =
      value.type === "CallExpression" &&
      value.arguments[1]?.type === "Literal" &&
      value.arguments[1].value === "__esModule";
    if (statement.directive !== undefined || marksModule) continue;
    const targets: AnyNode[] = [];
    while (
      value.type === "AssignmentExpression" &&
      value.left.type === "MemberExpression" &&
      isNamed(value.left.object, exports)
    ) {
      targets.push(value.left);
      value = value.right;
    }
    if (value.type !== "UnaryExpression" || value.operator !== "void" || value.argument.type !== "Literal")
      break;
    found.push(...targets);
  }
  return found;
}

function declare(wrapper: Wrapper, isCyclic: boolean, modules: Modules): AnyNode[] {
  const { name, kind, body, at } = wrapper;
  const names = { INITIAL: `${name}.initial`, EXPORTS: `${name}.exports`, MODULE: `${name}.module` };
  const missing = Object.fromEntries(NODE_MEMBERS.map((member) => [`MISSING_${member}`, `module.${member}`]));
  const isCommonJs = kind === "commonjs";
  modules.bodies.set(body.start, kind);
  modules.code.set(name, body);
  if (!isCyclic) modules.loaders.add(name);
  if (isCommonJs) modules.fallbacks.set(names.EXPORTS, names.INITIAL);
  nameMembers(wrapper);
  for (const target of announcedIn(wrapper)) modules.announced.add(target);

  const text = (isCommonJs ? MODULE_OBJECT : "") + (isCyclic ? CYCLIC_LOADER : LOADER);
  return statements(text, at, {
    ...names,
    ...missing,
    STATE: `${name}.state`,
    LOADER: name,
    RUN: expression(isCommonJs ? "BODY(INITIAL, MODULE)" : "BODY()", at, { ...names, BODY: body }),
    RESULT: isCommonJs ? names.EXPORTS : "undefined",
  });
}

/** The bundle's last statement imports the entry. */
function findMain(source: Source, { fallbacks }: Modules): string | undefined {
  const last = source.program.body.at(-1);
  if (last === undefined || !source.isInRootModule(last.start)) return undefined;
  let main: string | undefined;
  walk(last, (node) => {
    if (node.type === "Identifier" && fallbacks.has(`${node.name}.exports`)) main = node.name;
  });
  return main;
}

function nameMain(program: Program, modules: Modules): void {
  const main = modules.main === undefined ? "undefined" : `${modules.main}.module`;
  walk(program, (node) => {
    if (
      node.type === "MemberExpression" &&
      isNamed(node.object, "__require") &&
      memberName(node) === "main"
    ) {
      replace(node, expression("MAIN", node.start, { MAIN: main }));
    }
  });
}

export function unwrapModules(source: Source, helpers: Set<string>): Modules {
  const { program } = source;
  const modules: Modules = {
    bodies: new Map(),
    code: new Map(),
    loaders: new Set(),
    fallbacks: new Map(),
    announced: new Set(),
  };
  const wrappers = program.body.map((statement) => wrapperIn(statement, helpers));
  const cyclic = findCyclic(wrappers.filter((wrapper) => wrapper !== undefined));
  program.body = program.body.flatMap((statement, position) => {
    const wrapper = wrappers[position];
    return wrapper ? declare(wrapper, cyclic.has(wrapper.name), modules) : [statement];
  }) as Program["body"];
  modules.main = findMain(source, modules);
  if (helpers.has("__require")) nameMain(program, modules);
  return modules;
}

import { dirname } from "node:path";
import { type AnyNode, type Identifier, type Position, type Program, parse } from "acorn";
import type { PartialMessage } from "esbuild";
import { manifestAbove } from "./manifests.js";
import { namesIn } from "./syntax.js";

/** The variables that a statement does nothing with but name, or copy. */
function bareReads(statement: AnyNode): Identifier[] {
  const values =
    statement.type === "VariableDeclaration" ? statement.declarations.map(({ init }) => init) : [];
  if (statement.type === "ExpressionStatement") values.push(statement.expression);
  return values.filter((value) => value?.type === "Identifier");
}

function findReadInDeadZone({ body }: Program): Identifier | undefined {
  const statements = body.map((node) => (node.type === "ExportNamedDeclaration" && node.declaration) || node);
  const initializedAt = new Map<string, number>();
  for (const statement of statements) {
    if (statement.type === "ClassDeclaration") initializedAt.set(statement.id.name, statement.end);
    if (statement.type !== "VariableDeclaration" || statement.kind === "var") continue;
    for (const { id, end } of statement.declarations)
      for (const { name } of namesIn(id)) initializedAt.set(name, end);
  }
  return statements.flatMap(bareReads).find(({ name, start }) => start < (initializedAt.get(name) ?? 0));
}

/**
 * Finds what makes Node fail on a file that the bundler takes: sloppy code in a module, or a fault in code that it
 * drops as unused.
 */
export function findEarlyError(file: string, text: string): PartialMessage | undefined {
  if (!/\.[cm]?js$/i.test(file)) return undefined;
  function errorAt({ line, column }: Position, message: string): PartialMessage {
    const lineText = text.split(/\r\n|[\r\n\u2028\u2029]/)[line - 1];
    const bytes = Buffer.byteLength(lineText.slice(0, column));
    return { text: message, location: { file, line, column: bytes, lineText } };
  }
  const isCommonJs = /\.cjs$/i.test(file);
  try {
    const sourceType = isCommonJs ? "script" : "module";
    const read = findReadInDeadZone(parse(text, { ecmaVersion: "latest", sourceType, locations: true }));
    return read?.loc ? errorAt(read.loc.start, `${read.name} is read before its declaration`) : undefined;
  } catch (error) {
    const { message, loc } = error as Error & { loc?: Position };
    const isModule = /\.mjs$/i.test(file) || (!isCommonJs && manifestAbove(dirname(file)).type === "module");
    const isSure =
      isModule || message.includes("regular expression") || (isCommonJs && message.includes("'export'"));
    if (loc === undefined || !isSure) return undefined;
    return errorAt(loc, message.replace(/ \(\d+:\d+\)$/, ""));
  }
}

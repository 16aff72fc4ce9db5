import { createRequire } from "node:module";
import type { SourceLocation } from "@solder-os/compiler";
import type TS from "typescript";

/** An `import` would first scan all its 9 MB for the names that it exports. */
export const ts: typeof TS = createRequire(import.meta.url)("typescript");

export function locate(file: TS.SourceFile, position: number): SourceLocation {
  const { line, character } = file.getLineAndCharacterOfPosition(position);
  const lineText = file.text.slice(position - character, file.getLineEndOfPosition(position));
  return { file: file.fileName, line: line + 1, column: character + 1, lineText };
}

export function locateNode(node: TS.Node): SourceLocation {
  return locate(node.getSourceFile(), node.getStart());
}

/** The node and all within it, but for what lies within a node that `enters` refuses. */
export function nodesIn(root: TS.Node, enters: (node: TS.Node) => boolean = () => true): TS.Node[] {
  const nodes = [root];
  for (const node of nodes) if (enters(node)) node.forEachChild((child) => void nodes.push(child));
  return nodes;
}

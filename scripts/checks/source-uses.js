import ts from "typescript";

/** @typedef {{ name: string, line: number }} Use */

const nodeGlobals = ["Buffer", "process", "require", "global", "setImmediate", "__dirname", "__filename"];

/**
 * What a source file takes from outside itself: modules (types and `import()` too) and Node's globals.
 * @param {string} path
 * @returns {{ modules: Use[], nodeGlobals: Use[] }}
 */
export function readUses(path) {
  const program = ts.createProgram([path], { noLib: true, noResolve: true, types: [] });
  const checker = program.getTypeChecker();
  const source = /** @type {ts.SourceFile} */ (program.getSourceFile(path));
  const lineAt = (/** @type {number} */ position) => source.getLineAndCharacterOfPosition(position).line + 1;

  /** @param {ts.Identifier} node */
  function isGlobal(node) {
    const { parent } = node;
    if (ts.isPropertyAccessExpression(parent) && parent.name === node) {
      return parent.expression.getText() === "globalThis";
    }
    if ("propertyName" in parent && parent.propertyName === node) return false;
    const symbol = ts.isShorthandPropertyAssignment(parent)
      ? checker.getShorthandAssignmentValueSymbol(parent)
      : checker.getSymbolAtLocation(node);
    return !symbol?.declarations?.length;
  }

  /** @type {Use[]} */
  const found = [];
  /** @param {ts.Node} node */
  function visit(node) {
    if (ts.isIdentifier(node) && nodeGlobals.includes(node.text) && isGlobal(node)) {
      found.push({ name: node.text, line: lineAt(node.getStart()) });
    }
    ts.forEachChild(node, visit);
  }
  visit(source);

  const { importedFiles } = ts.preProcessFile(source.text, true, true);
  return {
    modules: importedFiles.map(({ fileName, pos }) => ({ name: fileName, line: lineAt(pos) })),
    nodeGlobals: found,
  };
}

import type {
  AnyNode,
  FunctionExpression,
  Identifier,
  Pattern,
  PropertyDefinition,
  StaticBlock,
} from "acorn";

export type FunctionNode = Extract<
  AnyNode,
  { type: "FunctionDeclaration" | "FunctionExpression" | "ArrowFunctionExpression" }
>;
export type ClassNode = Extract<AnyNode, { type: "ClassDeclaration" | "ClassExpression" }>;
export type Initializer = PropertyDefinition | StaticBlock;

function isNode(value: unknown): value is AnyNode {
  return typeof value === "object" && value !== null && "type" in value;
}

export function childrenOf(node: AnyNode): AnyNode[] {
  return Object.values(node).flat().filter(isNode);
}

export function isFunctionNode(node: AnyNode): node is FunctionNode {
  return node.type.includes("Function");
}

/** The identifiers that a pattern declares or assigns. */
export function namesIn(pattern: Pattern | null): Identifier[] {
  switch (pattern?.type) {
    case "Identifier":
      return [pattern];
    case "AssignmentPattern":
      return namesIn(pattern.left);
    case "RestElement":
      return namesIn(pattern.argument);
    case "ArrayPattern":
      return pattern.elements.flatMap(namesIn);
    case "ObjectPattern":
      return pattern.properties.flatMap((part) => namesIn(part.type === "Property" ? part.value : part));
    default:
      return [];
  }
}

/** Whether the node awaits, not counting the functions inside it. */
export function awaits(node: AnyNode): boolean {
  if (node.type === "AwaitExpression") return true;
  if (node.type === "ForOfStatement" && node.await) return true;
  if (node.type === "VariableDeclaration" && node.kind === "await using") return true;
  return !isFunctionNode(node) && childrenOf(node).some(awaits);
}

/** A `super()` that is not a statement of the constructor's own body may never run. */
export function spanBeforeSuper({ start, end, body }: FunctionExpression): { start: number; end: number } {
  const call = body.body.find(
    (node) =>
      node.type === "ExpressionStatement" &&
      node.expression.type === "CallExpression" &&
      node.expression.callee.type === "Super",
  );
  return { start, end: call?.end ?? end };
}

/** A short text for error messages, such as `this.queue.post`. */
export function describe(node: AnyNode): string {
  switch (node.type) {
    case "Identifier":
      return node.name;
    case "PrivateIdentifier":
      return `#${node.name}`;
    case "ThisExpression":
      return "this";
    case "MemberExpression":
      return describe(node.object) + (node.computed ? "[...]" : `.${describe(node.property)}`);
    default:
      return "(intermediate value)";
  }
}

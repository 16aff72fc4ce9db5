import type {
  AnyNode,
  ForStatement,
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
  const children: AnyNode[] = [];
  for (const value of Object.values(node)) {
    if (!Array.isArray(value)) {
      if (isNode(value)) children.push(value);
      continue;
    }
    for (const element of value) if (isNode(element)) children.push(element);
  }
  return children;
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

export function isNamed(node: AnyNode | null | undefined, name: string): node is Identifier {
  return node?.type === "Identifier" && node.name === name;
}

/** The `name` of `object.name` or `object["name"]`. */
export function memberName(node: AnyNode | undefined): string | undefined {
  if (node?.type !== "MemberExpression") return undefined;
  const { computed, property } = node;
  if (property.type === "Literal" && typeof property.value === "string") return property.value;
  return !computed && property.type === "Identifier" ? property.name : undefined;
}

/** Visits a node before its children, and those only if `visit` does not give false. */
export function walk(
  node: AnyNode,
  visit: (node: AnyNode, parent?: AnyNode) => unknown,
  parent?: AnyNode,
): void {
  if (visit(node, parent) !== false) for (const child of childrenOf(node)) walk(child, visit, node);
}

/** What a node assigns, deletes or declares. */
export function targetsOf(node: AnyNode | undefined): AnyNode[] {
  switch (node?.type) {
    case "AssignmentExpression":
    case "AssignmentPattern":
    case "ForInStatement":
    case "ForOfStatement":
      return [node.left];
    case "UnaryExpression":
      return node.operator === "delete" ? [node.argument] : [];
    case "UpdateExpression":
    case "RestElement":
      return [node.argument];
    case "VariableDeclarator":
      return [node.id];
    case "ArrayPattern":
      return childrenOf(node);
    case "ObjectPattern":
      return node.properties.map((part) => (part.type === "Property" ? part.value : part));
    default:
      return [];
  }
}

export function contains(root: AnyNode, isWanted: (node: AnyNode) => boolean): boolean {
  let found = false;
  walk(root, (node) => {
    found ||= isWanted(node);
    return !found;
  });
  return found;
}

/** The loop's update, unless its head makes a closure. */
export function updateOf({ init, test, update }: ForStatement): AnyNode | undefined {
  const makesClosure = (node: AnyNode): boolean => isFunctionNode(node) || node.type === "ClassExpression";
  return [init, test, update].some((part) => part && contains(part, makesClosure))
    ? undefined
    : (update ?? undefined);
}

/** Whether anything inside the node may change a variable of one of those names. */
export function assignsAny(root: AnyNode, names: string[]): boolean {
  return contains(root, (node) =>
    targetsOf(node).some((target) => target.type === "Identifier" && names.includes(target.name)),
  );
}

export function saysUseStrict({ body }: FunctionNode): boolean {
  if (body.type !== "BlockStatement") return false;
  return body.body.some((node) => node.type === "ExpressionStatement" && node.directive === "use strict");
}

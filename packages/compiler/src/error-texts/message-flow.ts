import type { AnyNode, AssignmentExpression, CallExpression, NewExpression } from "acorn";
import { traits } from "../builtin-traits.js";
import type { Source } from "../frontend/source.js";
import {
  type ClassNode,
  contains,
  type FunctionNode,
  isFunctionNode,
  isNamed,
  memberName,
} from "../frontend/syntax.js";
import type { Variable } from "../frontend/variables.js";
import { isClassNode, References } from "./references.js";

/** Each takes its message first. */
const ERROR_CLASSES = [
  "Error",
  "EvalError",
  "RangeError",
  "ReferenceError",
  "SyntaxError",
  "TypeError",
  "URIError",
];
/** Solder's errors keep the message's main part in `reason`. */
const MESSAGE_FIELDS: unknown[] = ["message", "reason"];
const EQUALITIES = ["===", "!==", "==", "!="];

/** A text and its token compare alike with these. */
function isEmptyValue(node: AnyNode): boolean {
  if (node.type === "Literal") return node.value === "" || node.raw === "null";
  return node.type === "UnaryExpression" && node.operator === "void";
}

function constructorOf({ body }: ClassNode): FunctionNode | undefined {
  for (const member of body.body)
    if (member.type === "MethodDefinition" && member.kind === "constructor") return member.value;
  return undefined;
}

/**
 * Follows a string through templates, sums, variables, arguments and results. Any other use, or a call whose callee the
 * syntax does not show, might look into the string, which must then stay as it is.
 */
export class MessageFlow {
  readonly #source: Source;
  readonly #references: References;
  readonly #followed = new Set<Variable | FunctionNode>();

  constructor(source: Source) {
    this.#source = source;
    this.#references = new References(source.program);
  }

  /** Whether the program can see the expression's text only in the message of an error. */
  isOnlyInMessages(node: AnyNode): boolean {
    this.#followed.clear();
    return this.#followValue(node);
  }

  #followValue(node: AnyNode): boolean {
    const parent = this.#references.parentOf(node);
    switch (parent?.type) {
      case "TemplateLiteral":
      case "LogicalExpression":
        return this.#followValue(parent);
      case "BinaryExpression":
        if (parent.operator === "+") return this.#followValue(parent);
        return EQUALITIES.includes(parent.operator) && [parent.left, parent.right].some(isEmptyValue);
      case "ConditionalExpression":
        return node === parent.test || this.#followValue(parent);
      case "IfStatement":
        return true;
      case "UnaryExpression":
        return parent.operator === "!" || parent.operator === "typeof";
      case "VariableDeclarator":
        return this.#followVariable(parent.id);
      case "AssignmentPattern":
        return this.#followVariable(parent.left);
      case "AssignmentExpression":
        return this.#followAssignment(parent);
      case "CallExpression":
      case "NewExpression":
        return this.#followArgument(parent, node);
      case "ArrowFunctionExpression":
      case "ReturnStatement":
        return this.#followResult(this.#references.enclosing(node, isFunctionNode));
      default:
        return false;
    }
  }

  #followVariable(name: AnyNode): boolean {
    const variable = this.#references.variableOf(name);
    if (variable === undefined) return false;
    if (this.#followed.has(variable)) return true;
    this.#followed.add(variable);
    // In sloppy mode, `arguments` shows even what is assigned to a parameter.
    const isParameter = variable.declarations.includes(variable.owner);
    if (isParameter && contains(variable.owner, (node) => isNamed(node, "arguments"))) return false;
    return this.#references.usesOf(variable).every((use) => this.#followValue(use));
  }

  #followAssignment(assignment: AssignmentExpression): boolean {
    const { left, operator } = assignment;
    const isStatement = this.#references.parentOf(assignment)?.type === "ExpressionStatement";
    if (!isStatement || !["=", "+=", "||=", "??="].includes(operator)) return false;
    return left.type === "MemberExpression"
      ? left.object.type === "ThisExpression" &&
          MESSAGE_FIELDS.includes(memberName(left)) &&
          this.#isInError(left)
      : this.#followVariable(left);
  }

  #followArgument({ callee, arguments: args }: CallExpression | NewExpression, argument: AnyNode): boolean {
    const position = args.findIndex((each) => each === argument || each.type === "SpreadElement");
    if (args[position] !== argument) return false;
    const named =
      callee.type === "Super" ? this.#references.enclosing(callee, isClassNode)?.superClass : callee;
    return named ? this.#followParameter(named, position) : false;
  }

  #followParameter(callee: AnyNode, position: number): boolean {
    const lineage = this.#lineageOf(callee);
    for (const name of lineage) {
      if (this.#takesMessage(name)) return position === 0;
      const definition = this.#references.definitionOf(name);
      const code = definition && isClassNode(definition) ? constructorOf(definition) : definition;
      if (code === undefined) continue;
      const parameter = code.params.at(position);
      if (parameter === undefined) return false;
      return this.#followVariable(parameter.type === "AssignmentPattern" ? parameter.left : parameter);
    }
    return false;
  }

  #followResult(code: FunctionNode | undefined): boolean {
    if (code === undefined || code.async || code.generator) return false;
    if (this.#followed.has(code)) return true;
    this.#followed.add(code);
    const followCall = (mention: AnyNode): boolean => {
      const call = this.#references.parentOf(mention);
      return call?.type === "CallExpression" && call.callee === mention && this.#followValue(call);
    };
    return this.#references.mentionsOf(code)?.every(followCall) ?? false;
  }

  /** The name and, if it is that of a class, those of the classes that it extends. */
  #lineageOf(name: AnyNode): AnyNode[] {
    const lineage = new Set([name]);
    for (const each of lineage) {
      const definition = this.#references.definitionOf(each);
      if (definition && isClassNode(definition) && definition.superClass) lineage.add(definition.superClass);
    }
    return [...lineage];
  }

  #isInError(node: AnyNode): boolean {
    const parent = this.#references.enclosing(node, isClassNode)?.superClass;
    return parent ? this.#lineageOf(parent).some((name) => this.#takesMessage(name)) : false;
  }

  #takesMessage(callee: AnyNode): boolean {
    if (callee.type !== "Identifier") return false;
    if (this.#references.variableOf(callee) === undefined) return ERROR_CLASSES.includes(callee.name);
    return this.#source.isBuiltin && traits.raises.includes(this.#source.originalName(callee));
  }
}

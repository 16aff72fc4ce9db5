import type { AnyNode, Literal, TemplateLiteral } from "acorn";
import { bytesOf } from "../frontend/tables.js";
import type { Constant, Value } from "../ir/ir.js";
import { refusals } from "../refusals.js";
import { lowerBigInt } from "./bigints.js";
import { readBinding, readIdentifier, readThis } from "./bindings.js";
import { lowerCall, lowerNew, lowerTaggedTemplate } from "./calls.js";
import { lowerIf, shortCircuit } from "./conditions.js";
import type { Context } from "./context.js";
import { lowerAwait, lowerDelegation, lowerYield } from "./coroutines.js";
import { readsEnvironment } from "./global-names.js";
import { lowerArray, lowerNamed, lowerObject } from "./literals.js";
import { lowerChain, lowerMember, readMember, wellKnownSymbol } from "./members.js";
import { lowerAssignment, lowerBinary, lowerUnary, lowerUpdate } from "./operators.js";
import { lowerRegExp } from "./regexps.js";

function lowerLiteral(cx: Context, node: Literal): Value {
  if (typeof node.value === "bigint") return lowerBigInt(cx, node.value);
  if (node.regex) return lowerRegExp(cx, node.regex.pattern, node.regex.flags);
  const bytes = bytesOf(node);
  if (bytes) return cx.intrinsic("constantBuffer", cx.constant(String.fromCharCode(...bytes)));
  return cx.constant(node.value as Constant);
}

export function lowerExpression(cx: Context, node: AnyNode): Value {
  cx.at = node.start;
  switch (node.type) {
    case "Literal":
      return lowerLiteral(cx, node);
    case "Identifier":
      return readIdentifier(cx, node);
    case "ThisExpression":
      return readThis(cx, cx.bindingOf(node));
    case "MetaProperty":
      return node.meta.name === "new" ? lowerNewTarget(cx) : cx.refuse(refusals.importMeta);
    case "TemplateLiteral":
      return lowerTemplate(cx, node);
    case "TaggedTemplateExpression":
      return lowerTaggedTemplate(cx, node);
    case "ArrayExpression":
      return lowerArray(cx, node.elements);
    case "ObjectExpression":
      return lowerObject(cx, node);
    case "FunctionExpression":
    case "ArrowFunctionExpression":
    case "ClassExpression":
      return lowerNamed(cx, node, "");
    case "MemberExpression": {
      if (readsEnvironment(cx, node)) return cx.constant(undefined);
      const hidden = cx.bindingOf(node);
      if (hidden) return readBinding(cx, hidden);
      const symbol = wellKnownSymbol(cx, node);
      return symbol ? cx.constant(symbol) : readMember(cx, lowerMember(cx, node));
    }
    case "ChainExpression":
      return lowerChain(cx, () => lowerExpression(cx, node.expression));
    case "CallExpression":
      return lowerCall(cx, node);
    case "NewExpression":
      return lowerNew(cx, node, false);
    case "UnaryExpression":
      return lowerUnary(cx, node);
    case "BinaryExpression":
      return lowerBinary(cx, node);
    case "UpdateExpression":
      return lowerUpdate(cx, node);
    case "AssignmentExpression":
      return lowerAssignment(cx, node);
    case "LogicalExpression":
      return shortCircuit(cx, node.operator, lowerExpression(cx, node.left), () =>
        lowerExpression(cx, node.right),
      );
    case "ConditionalExpression": {
      const result = cx.newLocal();
      lowerIf(
        cx,
        node.test,
        () => cx.write(result, lowerExpression(cx, node.consequent)),
        () => cx.write(result, lowerExpression(cx, node.alternate)),
      );
      return cx.read(result);
    }
    case "SequenceExpression":
      return node.expressions.map((part) => lowerExpression(cx, part))[node.expressions.length - 1];
    case "AwaitExpression":
      return lowerAwait(cx, lowerExpression(cx, node.argument));
    case "YieldExpression": {
      const operand = node.argument ? lowerExpression(cx, node.argument) : cx.constant(undefined);
      return node.delegate ? lowerDelegation(cx, operand) : lowerYield(cx, operand);
    }
    case "ImportExpression":
      return cx.refuse(refusals.dynamicImport);
    default:
      return cx.refuse(refusals.syntax(node.type));
  }
}

function lowerNewTarget(cx: Context): Value {
  if (cx.construction === undefined) return cx.refuse(refusals.syntax("new.target outside a constructor"));
  return cx.get(cx.intrinsic("prototypeOf", cx.construction.receiver), "constructor");
}

function lowerTemplate(cx: Context, { quasis, expressions }: TemplateLiteral): Value {
  let text = cx.constant(quasis[0].value.cooked);
  for (const [position, expression] of expressions.entries()) {
    text = cx.binary("+", text, cx.unary("toText", lowerExpression(cx, expression)));
    text = cx.binary("+", text, cx.constant(quasis[position + 1].value.cooked));
  }
  return text;
}

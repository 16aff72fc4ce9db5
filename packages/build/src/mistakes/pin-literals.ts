import type { SourceLocation } from "@solder-os/compiler";
import type TS from "typescript";
import { locateNode, nodesIn, ts } from "./typescript.js";

export interface PinLiteral {
  readonly name: string;
  readonly location: SourceLocation;
}

/** Whether it is `hal`'s type. An app may have its own of that name, as for a port expander. */
function isPinNameOfHal(checker: TS.TypeChecker, name: TS.EntityName): boolean {
  const symbol = checker.getSymbolAtLocation(name);
  const isImported = symbol !== undefined && (symbol.flags & ts.SymbolFlags.Alias) !== 0;
  const declaration = (isImported ? checker.getAliasedSymbol(symbol) : symbol)?.declarations?.[0];
  return declaration?.getText().includes("keyof PinNames") === true;
}

/** By its declaration, since TypeScript forgets an alias that an optional member has. */
function isPinName(checker: TS.TypeChecker, symbol: TS.Symbol | undefined): boolean {
  const declaration = symbol?.valueDeclaration;
  const type =
    declaration && (ts.isParameter(declaration) || ts.isPropertySignature(declaration)) && declaration.type;
  if (!type || !ts.isTypeReferenceNode(type)) return false;
  return type.typeName.getText() === "PinName" && isPinNameOfHal(checker, type.typeName);
}

function pinsGivenTo(checker: TS.TypeChecker, call: TS.CallExpression | TS.NewExpression): PinLiteral[] {
  function literal(type: TS.Type, node: TS.Node): PinLiteral[] {
    return type.isStringLiteral() ? [{ name: type.value, location: locateNode(node) }] : [];
  }
  function members(argument: TS.Expression, wanted: TS.Type): PinLiteral[] {
    return wanted
      .getProperties()
      .filter((member) => isPinName(checker, member))
      .flatMap(({ name }) => {
        const member = checker.getTypeAtLocation(argument).getProperty(name);
        const declaration = member?.valueDeclaration;
        if (member === undefined || declaration === undefined) return [];
        if (declaration.parent !== argument) return literal(checker.getTypeOfSymbol(member), argument);
        const value = ts.isPropertyAssignment(declaration) ? declaration.initializer : declaration;
        return literal(checker.getTypeAtLocation(value), value);
      });
  }

  const parameters = checker.getResolvedSignature(call)?.parameters ?? [];
  return (call.arguments ?? []).slice(0, parameters.length).flatMap((argument, index) => {
    const parameter = parameters[index];
    if (isPinName(checker, parameter)) return literal(checker.getTypeAtLocation(argument), argument);
    return members(argument, checker.getTypeOfSymbol(parameter).getNonNullableType());
  });
}

function isBranch(node: TS.Node): boolean {
  const { AmpersandAmpersandToken, BarBarToken, QuestionQuestionToken } = ts.SyntaxKind;
  if (ts.isBinaryExpression(node))
    return [AmpersandAmpersandToken, BarBarToken, QuestionQuestionToken].includes(node.operatorToken.kind);
  return ts.isIfStatement(node) || ts.isConditionalExpression(node) || ts.isCaseBlock(node);
}

/** Whether the app goes by `board.name`, `board.has()` or `target.name`, for more than a message. */
function asksWhichBoard(node: TS.Node): boolean {
  const isQuestion =
    ts.isPropertyAccessExpression(node) && /(board|target)\.(name|has)$/i.test(node.getText());
  return isQuestion && !ts.isTemplateSpan(node.parent);
}

/**
 * The constant names that the app gives for pins, but for those that may be meant for another board: in a branch, or
 * in a function of an app that asks which board it has.
 */
export function findPinLiterals(checker: TS.TypeChecker, files: readonly TS.SourceFile[]): PinLiteral[] {
  const servesSeveral = files.some((file) => nodesIn(file).some(asksWhichBoard));
  const isSurelyMeant = (node: TS.Node): boolean =>
    !isBranch(node) && !(servesSeveral && ts.isFunctionLike(node));
  return files
    .flatMap((file) => nodesIn(file, isSurelyMeant))
    .flatMap((node) => (ts.isCallOrNewExpression(node) ? pinsGivenTo(checker, node) : []));
}

import { element, expression } from "./expressions.js";
import type { Lines } from "./lines.js";
import type { Scope } from "./scope.js";
import { print } from "./statements.js";
import { arrayLiteral, kinds, table } from "./values.js";

/** No array grows beyond this. */
export const MOST_ELEMENTS = 5;

const elementTypes = [
  "Int8",
  "Uint8",
  "Uint8Clamped",
  "Int16",
  "Uint16",
  "Int32",
  "Uint32",
  "Float32",
  "Float64",
];

export function listDeclaration(scope: Scope): Lines {
  const { dice } = scope;
  const name = scope.freshName("list");
  if (dice.chance(0.5)) {
    const kind = dice.pick(kinds);
    scope.lists.push({ name, kind, isTyped: false });
    return [`const ${name} = ${arrayLiteral(table(dice, kind))};`];
  }
  const type = dice.pick(elementTypes);
  scope.lists.push({ name, kind: type.startsWith("Float") ? "number" : "integer", isTyped: true });
  const contents = dice.chance(0.3) ? dice.between(1, MOST_ELEMENTS) : arrayLiteral(table(dice, "number"));
  return [`const ${name} = new ${type}Array(${contents});`];
}

export function listUpdate(scope: Scope): Lines {
  const { dice } = scope;
  const { name, kind, isTyped } = scope.recent(scope.lists);
  const stored = () => expression(scope, isTyped ? dice.pick(kinds) : kind, 1);
  // A typed array ignores a store out of bounds. An array would grow, or get a property.
  const place = () => (isTyped ? element(scope, name, 1) : `${name}[${expression(scope, "integer", 1)} & 3]`);
  const operator = () => dice.pick(["-=", "*=", "^=", ">>>="]);
  return dice.choose(
    [3, () => print(scope, [`${place()} = ${stored()}`, `...${name}`])],
    [2, () => print(scope, [`${place()} ${operator()} ${stored()}`, `...${name}`])],
    [1, () => print(scope, [`${place()}${dice.pick(["++", "--"])}`, `...${name}`])],
    !isTyped && [2, () => [`if (${name}.push(${stored()}) > ${MOST_ELEMENTS}) ${name}.shift();`]],
    !isTyped && [2, () => print(scope, [`${name}.${dice.pick(["pop", "shift"])}()`])],
    !isTyped && [1, () => [`${name}.length = ${dice.between(0, 3)};`]],
  );
}

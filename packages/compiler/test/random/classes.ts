import { condition } from "./conditions.js";
import { anyKind, call, expression } from "./expressions.js";
import { define, signature } from "./functions.js";
import { braces, type Lines } from "./lines.js";
import { type Callable, newRoutine, type Scope, type Variable } from "./scope.js";
import { print } from "./statements.js";
import { literal, value } from "./values.js";

function newField(scope: Scope): Variable {
  return { name: scope.freshName("field"), kind: anyKind(scope), writable: true };
}

function membersOf<Member extends { name: string }>(object: string, members: Member[]): Member[] {
  return members.map((member) => ({ ...member, name: `${object}.${member.name}` }));
}

function method(scope: Scope, callable: Callable): Lines {
  const { parameters, lines } = define(scope, callable, 1);
  return braces(`${callable.name}${parameters}`, lines);
}

/** A property whose setter stores something other than it was given. */
function accessor(scope: Scope, { name, kind }: Variable): Lines {
  const setter = scope.functionBody(newRoutine());
  // Its cost is not counted, so it calls nothing, and reaches no other accessor.
  Object.assign(setter, { callables: [], variables: [] });
  const given = setter.declare(kind, false).name;
  return [
    `#${name} = ${literal(value(scope.dice, kind))};`,
    ...braces(`get ${name}()`, [`return this.#${name};`]),
    ...braces(`set ${name}(${given})`, [`this.#${name} = ${expression(setter, kind, 1)};`]),
  ];
}

/** A class, and a subclass that overrides a field and a method. */
export function classDeclarations(scope: Scope): Lines {
  const { dice } = scope;
  const names: [string, string] = [scope.freshName("Base"), scope.freshName("Derived")];
  const fields = [newField(scope), newField(scope), newField(scope)];
  const [given, preset, computed] = fields;
  const construction = { name: "", parameters: [given.kind], routine: newRoutine() };
  const presetLine = () => `${preset.name} = ${literal(value(dice, preset.kind))};`;

  const inside = scope.block();
  inside.variables.push(...membersOf("this", fields));
  const overridden = signature(inside, "method");
  const base = braces(`class ${names[0]}`, [
    presetLine(),
    ...accessor(scope, computed),
    ...braces("constructor(start)", [`this.${given.name} = start;`]),
    ...method(inside, overridden),
  ]);

  // Both versions add to one routine, whose totals therefore hold for either.
  const inherited = { ...overridden, routine: { ...overridden.routine } };
  inside.callables.push(...membersOf("super", [inherited]));
  const derived = braces(`class ${names[1]} extends ${names[0]}`, [
    presetLine(),
    ...method(inside, overridden),
  ]);

  scope.classes.push({ names, construction, fields, methods: [overridden] });
  return [...base, ...derived];
}

export function instanceDeclaration(scope: Scope): Lines {
  const { dice } = scope;
  const { names, construction, fields, methods } = scope.recent(scope.classes);
  const create = (name: string) => call(scope, { ...construction, name: `new ${name}` }, 1);
  const initial = dice.chance(0.5)
    ? create(dice.pick(names))
    : `${condition(scope)} ? ${create(names[0])} : ${create(names[1])}`;
  const object = scope.freshName("object");
  const callables = membersOf(object, methods);
  scope.variables.push(...membersOf(object, fields));
  scope.callables.push(...callables);
  const results = callables
    .filter((callable) => scope.canCall(callable))
    .map((callable) => call(scope, callable, 1));
  return [`const ${object} = ${initial};`, ...print(scope, [`${object} instanceof ${names[1]}`, ...results])];
}

/** An object literal, perhaps under two names, so that a store through one has to show through the other. */
export function recordDeclaration(scope: Scope): Lines {
  const fields = scope.dice.several(1, 2, () => newField(scope));
  const record = () =>
    `{ ${fields.map(({ name, kind }) => `${name}: ${expression(scope, kind, 1)}`).join(", ")} }`;
  const objects = [scope.freshName("record")];
  const lines = [`const ${objects[0]} = ${record()};`];
  if (scope.dice.chance(0.5)) {
    objects.push(scope.freshName("alias"));
    lines.push(`const ${objects[1]} = ${condition(scope)} ? ${objects[0]} : ${record()};`);
  }
  scope.variables.push(...objects.flatMap((object) => membersOf(object, fields)));
  return lines;
}

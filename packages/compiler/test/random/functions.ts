import { anyKind, assignment, call, expression } from "./expressions.js";
import { braces, type Lines } from "./lines.js";
import { type Callable, newRoutine, type Routine, type Scope } from "./scope.js";
import { print, statements, yieldStatement } from "./statements.js";
import { arrayLiteral, type Kind, literal, table, value } from "./values.js";

interface Definition {
  /** With their parentheses. */
  parameters: string;
  lines: Lines;
}

export function signature(scope: Scope, stem: string, traits: Partial<Routine> = {}): Callable {
  return {
    name: scope.freshName(stem),
    parameters: scope.dice.several(0, 2, () => anyKind(scope)),
    routine: newRoutine({ result: anyKind(scope), ...traits }),
  };
}

function parameter(inner: Scope, kind: Kind): string {
  const { name } = inner.declare(kind, true);
  return inner.dice.chance(0.15) ? `${name} = ${literal(value(inner.dice, kind))}` : name;
}

export function define(scope: Scope, { parameters, routine }: Callable, mostStatements: number): Definition {
  const inner = scope.functionBody(routine);
  const captured = inner.writable();
  const names = parameters.map((kind) => parameter(inner, kind));
  const lines = statements(inner, 0, mostStatements);
  if (captured.length > 0 && scope.dice.chance(0.6))
    lines.push(`${assignment(inner, inner.recent(captured), 1)};`);
  if (routine.isGenerator)
    lines.push(...yieldStatement(inner), ...statements(inner, 1, 2), ...yieldStatement(inner));
  lines.push(`return ${expression(inner, routine.result)};`);
  return { parameters: `(${names.join(", ")})`, lines };
}

export function closureDeclaration(scope: Scope): Lines {
  const callable = signature(scope, "closure", { throws: scope.isGuarded });
  const { parameters, lines } = define(scope, callable, 1);
  scope.callables.push(callable);
  const declaration = braces(`const ${callable.name} = ${parameters} =>`, lines, ";");
  return scope.canCall(callable)
    ? [...declaration, ...print(scope, [call(scope, callable, 1)])]
    : declaration;
}

/** One call, which is caught if it may throw. */
function firstUse(scope: Scope, callable: Callable): Lines {
  const inner = scope.block();
  inner.isGuarded = true;
  const invocation = call(inner, callable, 0);
  const sent = arrayLiteral(table(scope.dice, "mixed"));
  const lines = callable.routine.isGenerator
    ? [
        `const steps = ${invocation};`,
        ...braces(`for (const sent of ${sent})`, print(inner, ["steps.next(sent).value"])),
        ...print(inner, ["steps.return(1).value"]),
      ]
    : print(inner, [invocation]);
  const handler = print(scope, ["error instanceof Error ? error.name : error"]);
  return braces("try", lines, ` catch (error) { ${handler} }`);
}

export function functionDeclaration(scope: Scope, isGenerator: boolean): Lines {
  const throws = !isGenerator && scope.dice.chance(0.3);
  const callable = signature(scope, isGenerator ? "generate" : "compute", { isGenerator, throws });
  const { parameters, lines } = define(scope, callable, isGenerator ? 1 : 3);
  const declaration = braces(`function${isGenerator ? "*" : ""} ${callable.name}${parameters}`, lines);
  const use = firstUse(scope, callable);
  scope.callables.push(callable);
  return [...declaration, ...use];
}

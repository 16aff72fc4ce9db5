import { isRaise } from "./analysis/cloning.js";
import type { Instance } from "./analysis/instance.js";
import { forEachStep, type Step } from "./analysis/steps.js";
import { allocationBy } from "./checks/interrupts.js";
import type { SourceLocation } from "./diagnostics.js";
import { findPrecisions, type Precision } from "./explain-floats.js";
import { getOrCreate } from "./memoize.js";
import type { TypedProgram } from "./typed/program.js";
import { Kind, unionOf } from "./types/type.js";

/** Something that a place in the program costs, beyond what C would. */
export interface Cost {
  location: SourceLocation;
  kind: "allocation" | "double" | "generic";
  /** Such as "allocates a closure". */
  description: string;
  /** Whether a loop or a recursion runs it. */
  isHot: boolean;
  /** What would make it cheaper. */
  advice?: string;
}

type Finding = Pick<Cost, "kind" | "description">;

const ARITHMETIC = new Set([
  ...["add", "subtract", "multiply", "divide", "remainder", "floorDivide", "truncateDivide"],
  ...["less", "lessOrEqual", "min", "max", "libm"],
]);

const COMPARING = new Set(["less", "lessOrEqual", "min", "max"]);

const ADVICE: Partial<Record<Precision, string>> = {
  double: 'if single precision is enough, "use float32" would speed this up',
  rounded: "an operand may be a double or a large integer: pass it through Math.fround, before the loop",
};

function findingIn({ stackShapes }: TypedProgram, step: Step): Finding | undefined {
  const isFree = step.kind === "allocate" && (step.shape.single || stackShapes.has(step.shape));
  const made = isFree ? undefined : allocationBy(step);
  if (made) return { kind: "allocation", description: `allocates ${made}` };
  if (
    step.kind === "choose" &&
    step.args[0].type.has(Kind.number) &&
    step.args[0].type.has(Kind.string | Kind.shape)
  )
    return { kind: "generic", description: "tests whether a value is a number" };
  if (step.kind !== "primitive" || !ARITHMETIC.has(step.name)) return undefined;
  const numbers = unionOf([step, ...step.args].map(({ type }) => type)).only(Kind.range | Kind.fraction);
  const comparesFloats = COMPARING.has(step.name) && numbers.isSingle;
  if (comparesFloats) return undefined;
  if (numbers.has(Kind.fraction)) return { kind: "double", description: "may compute with doubles" };
  if (numbers.isEmpty || numbers.isSmallInteger) return undefined;
  return { kind: "generic", description: "tests whether an integer has outgrown 48 bits" };
}

/** Output: the costs of the program's own code, in the order of the source. A built-in's count as its caller's. */
export function explain(program: TypedProgram): Cost[] {
  const { graph, isLive, hotPlans } = program.facts;
  const ofBuiltins = new Map<Instance, Finding[]>();

  function findingsIn(steps: Step[]): Finding[] {
    const findings = new Map<string, Finding>();
    forEachStep(steps, (step) => {
      if (!isLive(step)) return;
      const found = step.kind === "call" ? findingsOfCall(step.callee) : [findingIn(program, step)];
      for (const finding of found) if (finding) findings.set(finding.description, finding);
    });
    return [...findings.values()];
  }

  function findingsOfCall(callee: Instance): Finding[] {
    if (!callee.code.source.isBuiltin || isRaise(callee.code)) return [];
    return getOrCreate(ofBuiltins, callee, () => {
      ofBuiltins.set(callee, []);
      return findingsIn(graph.plansOf(callee).flatMap(({ parts }) => parts.flatMap(({ steps }) => steps)));
    });
  }

  const precisions = findPrecisions(program);
  const costs = new Map<string, Cost>();
  const plans = [...graph.instances]
    .filter(({ code }) => !code.source.isBuiltin)
    .flatMap((one) => graph.plansOf(one));
  for (const plan of plans) {
    for (const { instruction, steps } of plan.parts) {
      for (const finding of findingsIn(steps)) {
        const precision = finding.kind === "double" ? precisions.get(instruction.at) : undefined;
        if (precision === "single") continue;
        const location = plan.instance.code.source.locate(instruction.at);
        if (location === undefined) continue;
        const key = `${location.file}:${location.line}:${finding.description}`;
        const cost = getOrCreate(costs, key, (): Cost => ({ ...finding, location, isHot: false }));
        cost.isHot ||= hotPlans.has(plan);
        if (precision && hotPlans.has(plan)) cost.advice ??= ADVICE[precision];
      }
    }
  }
  return [...costs.values()].sort(
    ({ location: a }, { location: b }) =>
      a.file.localeCompare(b.file, "en") || a.line - b.line || a.column - b.column,
  );
}

import type { IrFunction, Template } from "../ir/ir.js";
import { HAS_INSTANCE, internalKey, PROTOTYPE_LINK } from "../ir/keys.js";
import { refusals } from "../refusals.js";
import { type Family, isPrimitive, type Shape } from "../types/shapes.js";
import { Kind } from "../types/type.js";
import { type Arguments, call, enter, instanceFor, invoke, typeError } from "./calls.js";
import { prototypeOf, withinDepth } from "./lookup.js";
import { strictEquals, truthy } from "./operators.js";
import { constant, type Planner } from "./planner.js";
import { getNamed } from "./reading.js";
import type { Operand } from "./steps.js";
import { elementTypes } from "./typed-arrays.js";

const CONSTRUCT_HOOK = internalKey("$construct");

function hasConstructHook(p: Planner, { type }: Operand): boolean {
  return !p.chains.peekAll(type, CONSTRUCT_HOOK)?.is(Kind.absent);
}

/** One arm for each class. */
function byClass(
  p: Planner,
  value: Operand,
  complaint: string,
  body: (one: Operand, of: Template) => Operand,
): Operand {
  return p.byFamily(
    value,
    (one, { template }) => {
      if (template.instances) return body(one, template);
      // A computed read may give a built-in's method without the program ever meaning it to.
      const isMeant =
        !template.code?.source.isBuiltin || !value.type.shapes.some((shape) => shape.template.instances);
      const isPlain = template.code?.flavor === "Function" && isMeant;
      return isPlain ? p.refuse(refusals.constructorFunction) : typeError(p, complaint);
    },
    () => typeError(p, complaint),
  );
}

export function construct(
  p: Planner,
  callee: Operand,
  args: Arguments,
  label: string,
  single: boolean,
): Operand {
  return byClass(p, callee, `${label} is not a constructor`, (one, template) => {
    if (hasConstructHook(p, one)) return call(p, getNamed(p, one, CONSTRUCT_HOOK), one, args, label);
    const shape = p.world.shapeAt(p.site, template.instances as Template, single);
    place(p, shape.family, one.type.shapes);
    const instance = instanceFor(p, template.code as IrFunction, args);
    p.world.constructors.set(shape, instance);
    const object = p.allocate(shape);
    p.store(object, PROTOTYPE_LINK, p.load(one, "prototype"));
    enter(p, instance, one, object, args);
    return object;
  });
}

/** Records what a family owes to its base classes. */
function place(p: Planner, family: Family, classes: readonly Shape[]): void {
  const chain = [...p.chains.chainOf(classes)].filter(({ template }) => template.instances);
  const { template: base } = chain[chain.length - 1];
  family.hierarchy = p.world.familyOf(base.instances as Template);
  family.typedArray = chain
    .map(({ template }) => template.builtinPath)
    .find((path) => path && path in elementTypes);
  if (family.typedArray === undefined) return;
  // All the objects of a family are indexed in one way.
  if (!chain.every(({ single, family: { shapes } }) => single && p.chains.prototypeOf(shapes[0]).isConstant))
    p.refuse(refusals.typedArrayMixin);
}

export function callSuper(p: Planner, parent: Operand, receiver: Operand, args: Arguments): Operand {
  return p.byFamily(parent, (one, { template }) =>
    invoke(p, template.code as IrFunction, one, receiver, args),
  );
}

export function heritage(p: Planner, parent: Operand): Operand {
  if (parent.type.is(Kind.null)) p.refuse(refusals.syntax("extends null"));
  return byClass(p, parent, "Class extends value is not a constructor", (one, { name }) =>
    hasConstructHook(p, one) ? p.refuse(refusals.extendedBuiltin(name)) : p.load(one, "prototype"),
  );
}

export function instanceOf(p: Planner, value: Operand, target: Operand): Operand {
  const notCallable = (): never => typeError(p, "Right-hand side of 'instanceof' is not callable");
  function test(one: Operand, { template }: Family): Operand {
    if (template.code === undefined) return notCallable();
    // Nothing is constructed by a plain function.
    return template.instances ? inherits(p, value, p.load(one, "prototype"), []) : constant(false);
  }
  return p.byFamily(
    target,
    (one, family) =>
      p.split(
        getNamed(p, one, HAS_INSTANCE),
        Kind.nullish,
        () => test(one, family),
        (custom) => truthy(p, call(p, custom, one, [value], "Symbol.hasInstance")),
      ),
    notCallable,
  );
}

function inherits(p: Planner, value: Operand, prototype: Operand, passed: Family[]): Operand {
  const no = (): Operand => constant(false);
  function fromParent(object: Operand, family: Family): Operand {
    if (isPrimitive(object.type.shapes[0])) return no();
    const parent = prototypeOf(p, object);
    return p.when(
      strictEquals(p, parent, prototype),
      () => constant(true),
      () => inherits(p, parent, prototype, withinDepth(p, passed, family)),
    );
  }
  return p.byFamily(value, fromParent, no);
}

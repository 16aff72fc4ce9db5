import { Inheritance } from "../analysis/inheritance.js";
import type { Origin, Plan } from "../analysis/instance.js";
import { isDroppable, type PrimitiveName } from "../analysis/primitives.js";
import { type Action, type Case, type Operand, type Step, stepOf, type Variable } from "../analysis/steps.js";
import type { World } from "../analysis/world.js";
import type { Refusal } from "../diagnostics.js";
import type { Instruction } from "../ir/ir.js";
import type { Key } from "../ir/keys.js";
import type { Cell } from "../types/cell.js";
import type { Slot } from "../types/shapes.js";
import { type Family, familyOf, groupByFamily, type Shape } from "../types/shapes.js";
import { Kind, NEVER, type Primitive, Type, UNDEFINED } from "../types/type.js";
import { typeError } from "./calls.js";

/** Thrown where control cannot go on, as far as the analysis knows yet. It saves a test after every step. */
const DEAD_END = new Error("dead end");

const SHAPES_PER_EFFORT = 32;

export type Arm = [Type, (subject: Operand) => Operand];

export function constant(value: Primitive): Operand {
  return { type: Type.of(value) };
}

export const NOTHING: Operand = { type: UNDEFINED };

/** Writes the steps of one instruction, working out their types as it goes. */
export class Planner {
  steps: Step[] = [];
  thrown: Type = NEVER;
  /** The slots that its reads take to be assigned. */
  readonly assumed: Slot[] = [];
  readonly chains: Inheritance;
  readonly site: Origin;
  /** One of the instruction's operands is a jumble. */
  hasJumble = false;
  #slots = 0;

  constructor(
    readonly world: World,
    readonly plan: Plan,
    instruction: Instruction,
  ) {
    this.chains = new Inheritance(world, plan);
    this.site = { caller: plan.instance, instruction };
    world.effort.spend(1, this.site);
  }

  get inBuiltin(): boolean {
    return this.plan.instance.code.source.isBuiltin;
  }

  meetsJumble({ type }: Operand): boolean {
    return this.world.jumbles.isMetBy(this.plan.instance, type);
  }

  /** For a message of the engine's. Each name takes about 50 bytes, so packages and built-ins share a general word. */
  mention(name: string, general = "a property"): string {
    const { caller, instruction } = this.site;
    return caller.code.source.isInApp(instruction.at) ? name : general;
  }

  /** Gives undefined if the body meets a dead end. */
  attempt(body: () => Operand): Operand | undefined {
    try {
      return body();
    } catch (error) {
      if (error !== DEAD_END) throw error;
      return undefined;
    }
  }

  stop(): never {
    this.#add({ kind: "unreachable", args: [], type: NEVER });
    throw DEAD_END;
  }

  /** A jumble holds much that never gets here, so what it seems to do is an error only if it happens. */
  refuse(refusal: Refusal): never {
    if (this.hasJumble || this.plan.instance.root.servesJumbles) typeError(this, refusal.reason);
    this.steps.push({ kind: "refuse", refusal, args: [], type: NEVER });
    throw DEAD_END;
  }

  /** A value of a type that is constant, or empty so far. */
  known(type: Type): Operand {
    return type.isEmpty ? this.stop() : { type };
  }

  /** The same value, which the caller knows to be of a narrower type. */
  assume({ variable }: Operand, type: Type): Operand {
    return type.isEmpty ? this.stop() : { type, variable };
  }

  emit(action: Action, args: Operand[], type: Type = UNDEFINED): Operand {
    this.#spend(args.reduce((count, arg) => count + arg.type.shapes.length, type.shapes.length));
    const target = type.isEmpty || type.isConstant ? undefined : this.#temporary(type);
    this.#add(stepOf(action, args, type, target));
    return type.isEmpty ? this.stop() : { type, variable: target };
  }

  primitive(name: PrimitiveName, args: Operand[], type: Type = UNDEFINED, detail?: string): Operand {
    if (type.isConstant && isDroppable(name)) return { type };
    return this.emit({ kind: "primitive", name, detail }, args, type);
  }

  /** The object is of one family. */
  load(object: Operand, key: Key): Operand {
    let type = NEVER;
    for (const shape of object.type.shapes)
      type = type.union(shape.read(this.plan, key, this.#assignedTo(shape, key)));
    if (type.isConstant) return { type };
    return this.emit({ kind: "load", family: familyOf(object), key }, [object], type);
  }

  store(object: Operand, key: Key, value: Operand, isPlaceholder = false, isFirstValue = false): Operand {
    for (const shape of object.type.shapes) shape.write(key, isPlaceholder ? NEVER : value.type);
    for (const shape of isPlaceholder || isFirstValue ? [] : object.type.shapes) {
      const slot = shape.slotFor(key);
      if (slot === undefined) continue;
      slot.assigned.add(value.type);
      slot.isSetAtStartUp ||= object.type.isConstant && this.plan.instance.root.code.startUp !== undefined;
    }
    return this.emit({ kind: "store", family: familyOf(object), key, isPlaceholder, isFirstValue }, [
      object,
      value,
    ]);
  }

  allocate(shape: Shape, args: Operand[] = []): Operand {
    return this.emit({ kind: "allocate", shape }, args, shape.type);
  }

  /** The result of arithmetic. Without range analysis it is any number. */
  numeric(type: Type): Type {
    return this.world.optimizations.ranges ? type : Type.range(-Infinity, Infinity, Kind.number);
  }

  /** Ends an arm or an instruction by leaving its result in a variable. */
  assign(target: Variable, value: Operand): void {
    const last = this.steps.at(-1);
    const isFresh = last?.target !== undefined && last.target === value.variable && last.type === value.type;
    if (isFresh && last.kind !== "choose") last.target = target;
    else this.#add({ kind: "copy", args: [value], type: value.type, target });
  }

  /** The arms' types are parts of the subject's that differ in their type ids, and together cover it. */
  choose(subject: Operand, allArms: Arm[]): Operand {
    const arms = allArms.filter(([type]) => !type.isEmpty);
    if (arms.length === 0) this.stop();
    if (arms.length === 1) return arms[0][1]({ type: arms[0][0], variable: subject.variable });

    this.plan.cases += arms.length;
    const target = this.#temporary(NEVER);
    const [outer, slots] = [this.steps, this.#slots];
    const cases: Case[] = arms.map(([type, body]) => {
      this.steps = [];
      this.#slots = slots;
      const result = this.attempt(() => body({ type, variable: subject.variable }));
      if (result !== undefined) {
        target.type = target.type.union(result.type);
        this.assign(target, result);
      }
      this.#spend(target.type.shapes.length);
      return { type, steps: this.steps };
    });
    this.steps = outer;
    this.#slots = slots;
    this.#add({ kind: "choose", cases, result: target, args: [subject], type: target.type });
    if (target.type.isEmpty) throw DEAD_END;
    return { type: target.type, variable: target };
  }

  when(condition: Operand, ifTrue: () => Operand, ifFalse: () => Operand): Operand {
    return this.split(condition, Kind.true, ifTrue, ifFalse);
  }

  split(subject: Operand, kinds: number, inside: Arm[1], outside: Arm[1]): Operand {
    const { type } = subject;
    if (!type.isEmpty && !type.has(kinds)) return outside(subject);
    if (!type.isEmpty && type.is(kinds)) return inside(subject);
    return this.choose(subject, [
      [subject.type.only(kinds), inside],
      [subject.type.without(kinds), outside],
    ]);
  }

  /** One arm for each family, and one for all that is no shape. */
  byFamily(
    subject: Operand,
    body: (object: Operand, family: Family) => Operand,
    otherwise?: Arm[1],
  ): Operand {
    const { type, variable } = subject;
    if (type.shapes.length === 1 && (type.kinds === Kind.shape || otherwise === undefined))
      return body({ type: type.shapes[0].type, variable }, type.shapes[0].family);
    const arms = familyArms(type, body);
    if (otherwise) arms.unshift([subject.type.without(Kind.shape), otherwise]);
    return this.choose(subject, arms);
  }

  /** Most lists have one step, and an array that is pushed to takes room for seventeen. */
  #add(step: Step): void {
    if (this.steps.length === 0) this.steps = [step];
    else this.steps.push(step);
  }

  #assignedTo(shape: Shape, key: Key): Cell | undefined {
    const slot = shape.single ? shape.slots.get(key) : undefined;
    if (!slot?.isSetAtStartUp || this.site.caller.earlyReads?.has(this.site.instruction)) return undefined;
    this.assumed.push(slot);
    return slot.assigned;
  }

  /** An instruction, a step and a case each count one, and more where their types have many shapes. */
  #spend(shapes: number): void {
    this.world.effort.spend(1 + Math.floor(shapes / SHAPES_PER_EFFORT), this.site);
  }

  #temporary(type: Type): Variable {
    return { type, slot: this.#slots++ };
  }
}

export function familyArms(type: Type, body: (object: Operand, family: Family) => Operand): Arm[] {
  return groupByFamily(type).map((group) => [group, (object) => body(object, group.shapes[0].family)]);
}

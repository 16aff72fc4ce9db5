import { hasTrait } from "../builtin-traits.js";
import type { Instruction } from "../ir/ir.js";
import { type Edge, RECEIVER, type Value } from "../ir/ir.js";
import type { Key } from "../ir/keys.js";
import type { Exposure, Family, Shape } from "../types/shapes.js";
import { Kind } from "../types/type.js";
import { isRaise } from "./cloning.js";
import type { Instance, Part } from "./instance.js";
import type { Step } from "./steps.js";
import { calleesOf, forEachStep } from "./steps.js";
import { findWitnesses, type Leaks } from "./witnesses.js";
import type { World } from "./world.js";

// The analysis assumes that an instance has all its fields before anything reads them. This walks each
// constructor to find where that is untrue: only those fields get undefined in their type, or a test, and only
// in the functions that can get hold of the unfinished object.

interface State extends Exposure {
  /** Other code may hold the object. */
  escaped: boolean;
  orderVaries: boolean;
  /** The function that the walk is leaving may give the object as its result. */
  isReturned?: boolean;
}

function sameKeys(a: readonly Key[], b: readonly Key[]): boolean {
  return a.length === b.length && a.every((key, position) => key === b[position]);
}

/** Returns `known` itself if `arriving` changes nothing. */
function merge(known: State | undefined, arriving: State): State {
  if (known === undefined) return arriving;
  const present = known.present.filter((key) => arriving.present.includes(key));
  const assigned = new Set([...known.assigned].filter((key) => arriving.assigned.has(key)));
  const escaped = known.escaped || arriving.escaped;
  const orderVaries = known.orderVaries || arriving.orderVaries || !sameKeys(known.present, arriving.present);
  const sameSets = present.length === known.present.length && assigned.size === known.assigned.size;
  const isReturned = known.isReturned || arriving.isReturned;
  const unchanged =
    sameSets &&
    !isReturned === !known.isReturned &&
    escaped === known.escaped &&
    orderVaries === known.orderVaries;
  return unchanged ? known : { present, assigned, escaped, orderVaries, isReturned };
}

/** A function that the walk is in, and which of its parameters is the object. */
interface Frame {
  instance: Instance;
  parameter: number;
}

/** How many calls deep the walk follows the object, besides those of constructors. */
const MAX_HELPER_DEPTH = 8;

function isSubject({ instance: { graph }, parameter }: Frame, value: Value | undefined): boolean {
  const operation = value === undefined ? undefined : graph.definitions.get(graph.rootOf(value))?.operation;
  return operation?.op === "parameter" && operation.index === parameter;
}

function constantKey(instance: Instance, value: Value): Key | undefined {
  const { type } = instance.variable(value);
  if (!type.isConstant) return undefined;
  return type.has(Kind.string) ? type.strings[0] : type.shapes[0]?.family.key;
}

/** Where a call passes the object. Undefined if it may do anything else with it, such as put it in an array. */
function framesEntered(frame: Frame, { operation, args }: Instruction, steps: Step[]): Frame[] | undefined {
  // Classes seldom leave their fields to helpers, so they are spared the time.
  if (operation.op === "call" && frame.instance.code.role === "constructor") return undefined;
  const { variable } = frame.instance.operand(args.find((value) => isSubject(frame, value)) as Value);
  const frames: Frame[] = [];
  let isPlain = true;
  forEachStep(steps, (step) => {
    const parameter = step.args.findIndex((operand) => operand.variable === variable);
    if (step.kind === "allocate" && parameter >= 0) isPlain = false;
    if (
      step.kind !== "call" ||
      isRaise(step.callee.code) ||
      (parameter < 0 && hasTrait(step.callee.code, "collectsRest"))
    )
      return;
    if (parameter < 0) isPlain = false;
    else frames.push({ instance: step.callee, parameter });
  });
  return isPlain ? frames : undefined;
}

/** Whether the instruction only hands the object on, so that its steps show all that becomes of it. */
function onlyPasses(frame: Frame, { operation, args }: Instruction): boolean {
  if (["set", "define", "writeSlot"].includes(operation.op))
    return !isSubject(frame, args[0]) && !isSubject(frame, args[3]);
  return ["call", "construct", "superCall", "writeGlobal"].includes(operation.op);
}

class Walk {
  readonly exposures: Exposure[] = [];
  readonly leaks: Leaks = { steps: [], holders: [] };
  readonly #active = new Set<Instance>();

  /** Gives the state in which the constructor returns, if it does. */
  through(frame: Frame, start: State): State | undefined {
    const { instance } = frame;
    if (this.#active.has(instance)) return this.#exposeTo(instance, { ...start, orderVaries: true });
    this.#active.add(instance);
    const entry = instance.graph.blocks[0];
    const states = new Map([[entry, start]]);
    const pending = new Set([entry]);
    let end: State | undefined;

    function follow({ target, args }: Edge, state: State): void {
      const isMixed = args.some(
        (value, n) => isSubject(frame, value) && instance.isRoot(target.parameters[n]),
      );
      const merged = merge(states.get(target), isMixed ? letOut(state) : state);
      if (merged !== states.get(target)) pending.add(target);
      states.set(target, merged);
    }
    const letOut = (state: State): State => this.#exposeTo(instance, state);

    for (const block of pending) {
      pending.delete(block);
      const plan = instance.planOf(block);
      const before = states.get(block) as State;
      let state: State | undefined = before;
      for (const part of plan.parts) state &&= this.#step(frame, part, state);
      if (block.handler && plan.mayThrow) follow(block.handler, letOut({ ...before, orderVaries: true }));
      if (state === undefined || !plan.completes) continue;
      const { kind, value } = block.terminator;
      if (kind === "return")
        end = merge(end, isSubject(frame, value) ? { ...state, isReturned: true } : state);
      else if (plan.edges.length === 0 && isSubject(frame, value)) letOut(state);
      else if (plan.edges.length === 0 && state.escaped) this.#expose(state);
      for (const edge of plan.edges) follow(edge, state);
    }
    this.#active.delete(instance);
    return end;
  }

  #expose(state: State): State {
    this.exposures.push({ ...state, isByLeak: true });
    return { ...state, escaped: true };
  }

  /** For a function in which the walk loses track of the object. */
  #exposeTo(holder: Instance, state: State): State {
    this.leaks.holders.push(holder);
    return this.#expose(state);
  }

  /** Gives undefined if none of the functions returns. */
  #throughAll(frames: Frame[], before: State): State | undefined {
    return frames
      .flatMap((frame) => this.through(frame, before) ?? [])
      .reduce<State | undefined>(merge, undefined);
  }

  #step(frame: Frame, { instruction, steps }: Part, before: State): State | undefined {
    const { instance } = frame;
    const { operation, args } = instruction;
    const callees = calleesOf(steps);
    const uses = args.filter((value) => isSubject(frame, value)).length;
    if (before.escaped && (callees.length > 0 || operation.op === "get" || operation.op === "has"))
      this.#expose(before);
    if (uses === 0 || operation.op === "refine") return before;
    if (operation.op === "intrinsic" && operation.name === "prototypeOf") return before;
    // A closure that captures it can look only once something is called.
    if (operation.op === "allocate") {
      this.leaks.steps.push(...steps);
      return { ...before, escaped: true };
    }

    if (
      operation.op === "binary" &&
      operation.operator === "instanceof" &&
      callees.every(({ code }) => isRaise(code))
    )
      return before;
    const follows =
      operation.op === "superCall" || (operation.op === "call" && this.#active.size < MAX_HELPER_DEPTH);
    const frames = follows && uses === 1 ? framesEntered(frame, instruction, steps) : undefined;
    if (frames) {
      const end = this.#throughAll(frames, before);
      if (!end?.isReturned) return end;
      const after = { ...end, isReturned: false };
      return operation.op === "superCall" ? after : this.#exposeTo(instance, after);
    }
    if (onlyPasses(frame, instruction)) {
      this.leaks.steps.push(...steps);
      return this.#expose(before);
    }

    const isAccess =
      ["get", "set", "define"].includes(operation.op) && uses === 1 && isSubject(frame, args[0]);
    const key = isAccess ? constantKey(instance, args[1]) : undefined;
    if (key === undefined || !callees.every(({ code }) => isRaise(code)))
      return this.#exposeTo(instance, before);
    if (operation.op === "get") {
      this.exposures.push({ ...before, only: key });
      return before;
    }
    const assigned = new Set(before.assigned);
    if (args.length > 2) assigned.add(key);
    else assigned.delete(key);
    return {
      ...before,
      assigned,
      present: before.present.includes(key) ? before.present : [...before.present, key],
    };
  }
}

function setOrder(shape: Shape, { present, orderVaries }: State): void {
  const known = shape.order;
  const keys = present.filter((key) => shape.family.isEnumerable(key));
  if (known === "varies" || (known !== undefined && !orderVaries && sameKeys(known, keys))) return;
  shape.order = orderVaries || known !== undefined ? "varies" : keys;
  shape.family.keysChanged.notify();
}

export function checkConstructors(world: World): void {
  const walks = new Map<Instance, { exposures: Exposure[]; leaks: Leaks; end: State | undefined }>();
  for (const [shape, instance] of world.constructors) {
    let walked = walks.get(instance);
    if (walked === undefined) {
      const walk = new Walk();
      const end = walk.through(
        { instance, parameter: RECEIVER },
        {
          present: [],
          assigned: new Set(),
          escaped: false,
          orderVaries: false,
        },
      );
      walked = { exposures: end ? [...walk.exposures, end] : walk.exposures, leaks: walk.leaks, end };
      walks.set(instance, walked);
    }
    shape.expose(walked.exposures);
    if (shape.needsWitnesses) shape.addWitnesses(findWitnesses(world, shape, walked.leaks));
    if (walked.end) setOrder(shape, walked.end);
  }
}

/** Whether all its objects always have the same string keys in the same order. */
function isRegular({ shapes, template }: Family): boolean {
  const order = shapes.find((shape) => shape.order !== undefined)?.order ?? [];
  if (template.completedLater || order === "varies") return false;
  return shapes.every((shape) => {
    if (shape.order === "varies" || !sameKeys(shape.order ?? order, order)) return false;
    const keys = [...shape.keys].filter((key) => typeof key === "string" && shape.family.isEnumerable(key));
    return keys.every((key) => template.accessors?.has(key) || !shape.cell(key).type.has(Kind.absent));
  });
}

/** A constructor that lists its own object's keys cannot end before it has them, so it gives no order. */
export function giveUpOnOrders(world: World): void {
  for (const family of world.families.values()) {
    if (family.isEnumerated && family.shapes.some(({ order }) => order === undefined))
      family.makeDictionary();
  }
}

/** Objects whose keys are listed, and differ from one to the next, must keep their order at run time. */
export function chooseDictionaries(world: World): void {
  for (const family of world.families.values()) {
    if (family.isEnumerated && !family.isDictionary.isSet && !isRegular(family)) family.makeDictionary();
  }
}

import type { Refusal } from "../diagnostics.js";
import type { Source } from "../frontend/source.js";
import type { Graph } from "./graph.js";
import type { Key, SpecialKey } from "./keys.js";
import { PROTOTYPE_LINK } from "./keys.js";

/** The number of an SSA value within its function. */
export type Value = number;

export type Constant = undefined | null | boolean | number | string | SpecialKey;

/** Every function takes these before the parameters that it declares. */
export const CALLEE = 0;
export const RECEIVER = 1;
export const ARGUMENT_COUNT = 2;
export const FIRST_PARAMETER = 3;

export interface IrFunction {
  name: string;
  source: Source;
  at: number;
  /** A coroutine is the body of a generator or async function; the top level runs once. */
  role: "function" | "constructor" | "coroutine" | "topLevel";
  /** What `console.log` calls it. */
  flavor: "Function" | "AsyncFunction" | "GeneratorFunction" | "AsyncGeneratorFunction" | "class";
  /** Not counting a rest parameter. */
  parameterCount: number;
  hasRest: boolean;
  /** Its rest parameter holds every argument, also those that have a parameter of their own. */
  restHoldsAll?: boolean;
  /** It is a copy of a function, for one key of an object. */
  isForKey?: boolean;
  /** It is one operation on a jumble, which many places share. */
  isOutlined?: boolean;
  isSloppy?: boolean;
  /** It is sloppy and uses `this`, which is then never a primitive. */
  coercesThis?: boolean;
  /**
   * - `module`: the top level, or the code of a module, which its loader runs at most once.
   * - `wrapper`: a function that is taken to run at most once, which the call graph has to confirm.
   * - `loader`: it runs a module unless that has run to its end.
   */
  startUp?: "module" | "wrapper" | "loader";
  /** Its `length` property. */
  arity: number;
  /** Lowers the function on first use. */
  graph(): Graph;
  /** For a constructor that passes its arguments on: a version of it that needs no rest array. */
  forArgumentCount?(count: number): IrFunction;
  /** For a method of a built-in that serves only instances of its class: their prototype. */
  home?: Template;
}

export interface TemplateField {
  key: Key;
  enumerable: boolean;
  /** For the function of an enumerable accessor: its key, which a dictionary lists at this place. */
  holdsPlaceOf?: Key;
}

export interface Accessor {
  getter?: SpecialKey;
  setter?: SpecialKey;
}

/** What the source says of all objects that one literal, function, class or captured variable makes. */
export interface Template {
  kind: "object" | "instance" | "function" | "box" | "symbol" | "bigint" | "array" | "buffer";
  name: string;
  /** The fields that such an object has from the start. `allocate` takes their values in this order. */
  fields: TemplateField[];
  /** The functions of an accessor are in the internal fields named here. */
  accessors?: Map<Key, Accessor>;
  /** The enumerable keys that `allocate` gives it, in order. */
  keyOrder?: Key[];
  /** Its last fields follow a spread or a computed key, so their order is known only at run time. */
  completedLater?: boolean;
  code?: IrFunction;
  /** For a class, a function that `new` accepts, or the prototype of that: the template of its instances. */
  instances?: Template;
  /** For such a function: that of the prototype that it is made with, if anything asks for one. */
  prototype?: Template;
  /** It is the prototype of a class of the built-ins, whether or not programs can name that. */
  isBuiltinPrototype?: boolean;
  /** For a built-in: how a program names it, such as `Array.prototype`. */
  builtinPath?: string;
  /** It stands for this module of Node, which firmware lacks. Looking into it is refused. */
  missingModule?: string;
}

export interface Global {
  name: string;
  /** What it holds until it is initialized: a `var` is undefined, anything else is in its dead zone. */
  before: "undefined" | "absent";
  /** The built-ins take care to read none of theirs early. */
  isBuiltin: boolean;
}

export type Relation = "<" | "<=" | ">" | ">=";

/** What a branch has learned of a value. `equals`, `instanceOf` and `compare` have a second operand. */
export type Test =
  | { kind: "truthy" | "nullish" | "equals" | "instanceOf" }
  | { kind: "typeOf"; name: string }
  | { kind: "compare"; relation: Relation; offset: number }
  | { kind: "predicate"; name: string }
  | { kind: "hasKey"; key: Key };

export type BinaryOperator =
  | Relation
  | ("+" | "-" | "*" | "/" | "%" | "**" | "&" | "|" | "^" | "<<" | ">>" | ">>>")
  | ("===" | "==" | "instanceof" | "floorDivide" | "truncateDivide");

export type UnaryOperator =
  "-" | "+" | "~" | "!" | "typeof" | "truthy" | "nullish" | "toText" | "toKey" | "toNumeric";

/** The comment on each gives its operands. */
export type Operation =
  | { op: "constant"; value: Constant }
  /** The mark of a hole, a missing property, or a variable in its dead zone. */
  | { op: "absent" }
  | { op: "parameter"; index: number }
  /** The exception that led to this block. [] or [iterator]: it only passes through if that is undefined. */
  | { op: "caught" }
  /** Only before SSA construction. */
  | { op: "readLocal" | "writeLocal"; local: number }
  | { op: "readGlobal" | "writeGlobal"; global: Global }
  /** [value]: the value, unless it is absent. */
  | { op: "checkInitialized"; name: string }
  /** [value, other?]: the same value, where the test of it, or of its property, had that outcome. */
  | { op: "refine"; test: Test; outcome: boolean; property?: Key }
  | { op: "unary"; operator: UnaryOperator }
  /** In an update, `++` or `--`, the second operand is a 1 that suits a bigint too. */
  | { op: "binary"; operator: BinaryOperator; isUpdate?: boolean }
  | { op: "typeIs"; name: string }
  /** [...field values]. A `single` object is the only one that this instruction ever makes, and never dies. */
  | { op: "allocate"; template: Template; single: boolean }
  /** [...elements] */
  | { op: "newArray" }
  /** [object] and [object, value]: a field that the object is known to have. */
  | { op: "readSlot" | "writeSlot"; key: Key }
  /** [object, key, receiver?]. A callee is called at once. */
  | { op: "get"; isCallee?: boolean }
  /** [object, key, value, receiver?]. Nothing has been stored in the property before its first value. */
  | { op: "set"; isFirstValue?: boolean }
  /** [object, key, value], or [object, key] to give a class field or an accessor its place among the keys. */
  | { op: "define" }
  /** [object, key] */
  | { op: "delete" | "has" }
  /** [target, source, ...excluded keys] */
  | { op: "copyProperties" }
  /** [callee, receiver, ...arguments]. With `spread`, one array holds the arguments. */
  | { op: "call"; spread: boolean; label: string; method?: Key }
  /** [callee, ...arguments] */
  | { op: "construct"; spread: boolean; label: string; single: boolean }
  /** [parent class, this, ...arguments] */
  | { op: "superCall"; spread: boolean }
  /** [parent class]: its prototype. */
  | { op: "heritage" }
  | { op: "intrinsic"; name: string }
  | { op: "refuse"; refusal: Refusal };

export interface Instruction {
  operation: Operation;
  args: Value[];
  result: Value;
  /** An offset in the function's source. */
  at: number;
  /** It is part of a package's `throw` statement, which a handler never runs: the program ends just before. */
  inPackageThrow: boolean;
}

export interface Edge {
  target: Block;
  args: Value[];
}

/** `branch` goes to its first edge if its value is true. `suspend` returns it, and resumes along its edge. */
export interface Terminator {
  kind: "jump" | "branch" | "return" | "throw" | "rethrow" | "yield" | "await";
  value?: Value;
  edges: Edge[];
  at: number;
  /** As for an instruction. */
  inPackageThrow?: boolean;
}

export interface Block {
  /** Its place in reverse postorder, once the graph is built. */
  index: number;
  parameters: Value[];
  instructions: Instruction[];
  terminator: Terminator;
  /** Where exceptions go. Its arguments are the locals as they were when the block began. */
  handler?: Edge;
}

export function edgesOf(block: Block): Edge[] {
  return block.handler ? [...block.terminator.edges, block.handler] : block.terminator.edges;
}

/** For objects that have nothing at first but a prototype. */
export function linkedTemplate(kind: "object" | "instance" = "object", name = "Object"): Template {
  return { kind, name, fields: [{ key: PROTOTYPE_LINK, enumerable: false }] };
}

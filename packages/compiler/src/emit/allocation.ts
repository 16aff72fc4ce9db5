import { commonKindOf, type ElementKind, elementKindOf } from "../typed/elements.js";
import type { OperationOf } from "../typed/ir.js";
import { missingKeysOf } from "../typed/objects.js";
import type { Shape } from "../types/shapes.js";
import { ABSENT, Kind } from "../types/type.js";
import { convert, cTypes, type Expression } from "./representation.js";
import { assignment, type Scope } from "./scope.js";

type Allocation = OperationOf<"allocate">;

const arrayTypes = {
  int: "SO_INT_ARRAY",
  word: "SO_WORD_ARRAY",
  ref: "SO_REF_ARRAY",
  value: "SO_VALUE_ARRAY",
};

function newArray(scope: Scope, { shape, args, isTable }: Allocation): string {
  const { facts, statics } = scope.output;
  const as = elementKindOf(facts, shape);
  if (!isTable) return `so_new_array(${arrayTypes[as]}, ${scope.readAs(args[0], "int")})`;
  const block = statics.block(
    cTypes[as],
    args.map((element) => scope.readAs(element, as)),
  );
  const maker = facts.changedLists.has(shape) ? "so_array_copied_from" : "so_array_over";
  return `${maker}(${arrayTypes[as]}, ${args.length}, ${block})`;
}

/** The runtime's function for what may be pinned for long has a name that ends so. */
function placing({ output }: Scope, shape: Shape): string {
  return output.program.needsCollector && output.facts.pinning.belongsApart(shape) ? "_apart" : "";
}

function newBuffer(scope: Scope, { shape, type, args: [contents] }: Allocation): string {
  const maker = `so_${type.has(Kind.undefined) ? "try_" : ""}new_buffer${placing(scope, shape)}`;
  const [bytes] = contents.type.strings;
  if (bytes === undefined) return `${maker}(${scope.readAs(contents, "int")})`;
  const constant = scope.output.statics.buffer(bytes);
  if (!scope.output.facts.changedLists.has(shape)) return constant;
  return `so_fill_buffer(${maker}(${bytes.length}), ${constant})`;
}

function heapObject(scope: Scope, { shape, hasRoom, filled, args }: Allocation): string {
  const { layouts, maps, program, facts } = scope.output;
  const id = facts.typeIds.of(shape.family);
  maps.addToHeap(shape.family);
  if (filled) {
    const references = args.map((arg) => scope.readAs(arg, "ref"));
    return `so_new_object_of_${args.length}(${references.join(", ")}, ${id})`;
  }
  const way = hasRoom ? "_quickly" : placing(scope, shape);
  if (way === "" && program.needsCollector) return `so_new_mapped_object(${id})`;
  return `so_new_object${way}(${id}, sizeof(${layouts.structOf(shape.family)}))`;
}

/** Gives the object zeroed memory and a header. */
function makeRoom(scope: Scope, operation: Allocation, object: Expression): string[] {
  const { layouts, facts } = scope.output;
  const { family, single } = operation.shape;
  const place = operation.filled ? undefined : operation.args[0];
  const address = convert(object, "ref");
  const id = facts.typeIds.of(family);
  if (single) return [`((so_header *)${address})->type = ${id};`];
  if (place === undefined) return [assignment(object, { code: heapObject(scope, operation), as: "ref" })];
  return [
    assignment(object, scope.read(place)),
    `*(so_header *)${address} = (so_header){${id}, 0};`,
    ...layouts.membersOf(family, address).map((member) => `${member} = 0;`),
  ];
}

function newObject(scope: Scope, operation: Allocation, object: Expression): string {
  const { layouts, statics, facts } = scope.output;
  const { shape, filled = [] } = operation;
  const address = convert(object, "ref");
  const room = makeRoom(scope, operation, object);
  const missing = missingKeysOf(facts, shape).filter((key) => !filled.includes(key));
  const marks = missing.map((key) =>
    assignment(layouts.place(shape.family, key, address) as Expression, statics.constant(ABSENT)),
  );
  return [...room, ...marks].join(" ");
}

export function emitAllocation(scope: Scope, operation: Allocation): string {
  const { statics } = scope.output;
  const { shape, target } = operation;
  if (shape.single)
    return statics.isInRam(shape) ? newObject(scope, operation, statics.constant(shape.type)) : "";
  if (target === undefined) return "";
  const { kind } = shape.template;
  if (kind !== "buffer" && kind !== "array") return newObject(scope, operation, scope.place(target));
  return assignment(scope.place(target), {
    code: (kind === "array" ? newArray : newBuffer)(scope, operation),
    as: "ref",
  });
}

export function testForRoom(scope: Scope, { shape, args: [array] }: OperationOf<"hasRoom">): Expression {
  const { layouts, facts } = scope.output;
  if (shape)
    return { code: `so_can_allocate_quickly(sizeof(${layouts.structOf(shape.family)}))`, as: "bool" };
  const element = cTypes[commonKindOf(facts, array) as ElementKind];
  return { code: `so_can_grow_quickly(${scope.readAs(array, "ref")}, sizeof(${element}))`, as: "bool" };
}

import type { Key } from "../ir/keys.js";
import { flowForward } from "../typed/flow.js";
import { type Block, type Operand, type Operation, operationsOf, type Register } from "../typed/ir.js";
import { missingKeysOf } from "../typed/objects.js";
import type { TypedProgram } from "../typed/program.js";
import { Kind } from "../types/type.js";

/** The new objects that no other code can have seen, each with the fields that may no longer be zero. */
type Fresh = ReadonlyMap<Register, ReadonlySet<Key>>;

function withoutShared(fresh: Fresh, registers: (Register | undefined)[]): Fresh {
  if (!registers.some((register) => register && fresh.has(register))) return fresh;
  return new Map([...fresh].filter(([object]) => !registers.includes(object)));
}

function registersOf(operands: Operand[]): (Register | undefined)[] {
  return operands.map(({ register }) => register);
}

function meet(known: Fresh, other: Fresh): Fresh {
  const met = new Map<Register, ReadonlySet<Key>>();
  for (const [object, keys] of known) {
    const others = other.get(object);
    if (others) met.set(object, new Set([...keys, ...others]));
  }
  return [...known].every(([object, keys]) => met.get(object)?.size === keys.size) ? known : met;
}

class Zeros {
  constructor(readonly program: TypedProgram) {}

  isNeedless(operation: Operation, fresh: Fresh): boolean {
    if (operation.kind !== "store") return false;
    const [{ register }, { type }] = operation.args;
    if (register === undefined || fresh.get(register)?.has(operation.key) !== false) return false;
    const { facts } = this.program;
    const field = facts.storedFields(operation.family).find(({ key }) => key === operation.key);
    if (field === undefined) return false;
    const as = facts.representationOf(field.type);
    if (as === "ref") return type.kinds === Kind.undefined;
    return as === "bool" ? type.kinds === Kind.false : type.isIntegerIn(0, 0);
  }

  after(operation: Operation, fresh: Fresh): Fresh {
    const { args, target } = operation;
    const isAccess = operation.kind === "load" || operation.kind === "store";
    const rest = withoutShared(fresh, [...registersOf(isAccess ? args.slice(1) : args), target]);
    if (operation.kind === "allocate" && target && this.#hasFields(operation)) {
      const set = [...missingKeysOf(this.program.facts, operation.shape), ...(operation.filled ?? [])];
      return new Map([...rest, [target, new Set(set)]]);
    }
    const object = args[0]?.register;
    const keys = object && rest.get(object);
    if (operation.kind !== "store" || !object || !keys || this.isNeedless(operation, fresh)) return rest;
    return new Map([...rest, [object, new Set([...keys, operation.key])]]);
  }

  #hasFields({ shape }: Operation & { kind: "allocate" }): boolean {
    return !shape.single && shape.template.kind !== "array" && shape.template.kind !== "buffer";
  }
}

/** The allocator gives zeroed memory. Drops the stores that would set a field of a new object to zero again. */
export function dropZeroStores(program: TypedProgram): void {
  const zeros = new Zeros(program);
  for (const fn of program.functions) {
    if (!operationsOf(fn).some(({ kind }) => kind === "allocate")) continue;
    const states = flowForward<Fresh>(fn, new Map(), {
      through: ({ operations }: Block, fresh) =>
        operations.reduce((now, one) => zeros.after(one, now), fresh),
      along: ({ moves }, fresh) =>
        withoutShared(
          fresh,
          moves.flatMap(({ to, from }) => [to, from.register]),
        ),
      meet,
    });
    for (const [block, atEntry] of states) {
      let fresh = atEntry;
      block.operations = block.operations.filter((operation) => {
        const before = fresh;
        fresh = zeros.after(operation, before);
        return !zeros.isNeedless(operation, before);
      });
    }
  }
}

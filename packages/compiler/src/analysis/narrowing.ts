import type { Operation, Test } from "../ir/ir.js";
import { HAS_INSTANCE, type Key } from "../ir/keys.js";
import { isFunction, isPrimitive } from "../types/shapes.js";
import {
  predicates,
  typeNamed,
  whereEqual,
  whereIn,
  whereRelated,
  whereSmallInteger,
  whereTruthy,
} from "../types/tests.js";
import { Kind, type Type, UNDEFINED } from "../types/type.js";
import type { Inheritance } from "./inheritance.js";

type Refinement = Extract<Operation, { op: "refine" }>;

/** The part of a type that is left where a branch has gone one way. */
export function narrow(
  chains: Inheritance,
  { test, outcome, property }: Refinement,
  type: Type,
  other: Type,
): Type {
  if (property === undefined) return whereTested(chains, test, outcome, type, other);
  // Functions have this method only for a program's own read of it.
  if (property === HAS_INSTANCE) return type.without(Kind.nullish);
  return type.without(Kind.nullish).filterShapes((shape) => {
    const found = chains.peekAll(shape.type, property);
    return found === undefined || !whereTested(chains, test, outcome, visible(found), other).isEmpty;
  });
}

/** A program sees undefined in place of what is absent. */
export function visible(type: Type): Type {
  return type.has(Kind.absent) ? type.without(Kind.absent).union(UNDEFINED) : type;
}

function whereTested(chains: Inheritance, test: Test, outcome: boolean, type: Type, other: Type): Type {
  switch (test.kind) {
    case "truthy":
      return whereTruthy(type, outcome);
    case "nullish":
      return outcome ? type.only(Kind.nullish) : type.without(Kind.nullish);
    case "equals":
      return whereEqual(type, other, outcome);
    case "typeOf":
      return whereIn(type, typeNamed(test.name), outcome);
    case "compare":
      return whereRelated(type, test.relation, test.offset, other, outcome);
    case "predicate":
      if (test.name === "isSmallInteger") return whereSmallInteger(type, outcome);
      if (test.name === "iteratesByIndex")
        return !outcome && chains.mayHaveOwnIterator(type)
          ? type
          : whereIn(type, predicates.isIndexed, outcome);
      return whereIn(type, predicates[test.name], outcome);
    case "hasKey":
      return whereHasKey(chains, type, test.key, outcome);
    case "instanceOf":
      return whereInstance(chains, type, other, outcome);
  }
}

function whereHasKey(chains: Inheritance, type: Type, key: Key, outcome: boolean): Type {
  return type.only(Kind.shape).filterShapes((shape) => {
    const found = chains.peekAll(shape.type, key);
    return found === undefined || (outcome ? !found.is(Kind.absent) : found.has(Kind.absent));
  });
}

function whereInstance(chains: Inheritance, type: Type, classes: Type, outcome: boolean): Type {
  if (!chains.peekAll(classes, HAS_INSTANCE)?.is(Kind.absent)) return type;
  const prototypes = chains
    .peekAll(classes.only(Kind.shape).filterShapes(isFunction), "prototype")
    ?.without(Kind.absent);
  if (prototypes === undefined) return type;
  const candidates = outcome ? type.only(Kind.shape) : type;
  return candidates.filterShapes((shape) =>
    isPrimitive(shape) ? !outcome : chains.mayTest(shape, prototypes, outcome),
  );
}

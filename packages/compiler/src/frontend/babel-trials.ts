// What each of Babel's helpers has to do, for `babel.ts` to put its own code in the helper's place.

import { isDeepStrictEqual } from "node:util";

type Helper = (...args: unknown[]) => unknown;

const VALUES = [undefined, null, 0, 1, "", "text", {}, () => {}];

function hasExactly(object: object, descriptors: PropertyDescriptorMap): boolean {
  const found = Object.getOwnPropertyDescriptors(object);
  return isDeepStrictEqual(Object.entries(found), Object.entries(descriptors));
}

function definesField(helper: Helper): boolean {
  const withSetter = { set field(_: unknown) {} };
  return VALUES.every((value) =>
    [{}, { field: 2 }, Object.create(withSetter)].every(
      (object) =>
        helper(object, "field", value) === object &&
        hasExactly(object, { field: { value, writable: true, enumerable: true, configurable: true } }),
    ),
  );
}

function definesMembers(helper: Helper): boolean {
  const [value, get, set] = [() => 1, () => 2, () => 3];
  const members = () => [
    { key: "method", value },
    { key: "accessor", get, set },
  ];
  const expected = {
    method: { value, writable: true, enumerable: false, configurable: true },
    accessor: { get, set, enumerable: false, configurable: true },
  };
  return [[], [members()], [null, members()], [members(), members()]].every(([methods, statics]) => {
    const made = Object.defineProperty({}, "prototype", { value: {}, writable: true });
    const { prototype } = made as { prototype: object };
    const writable = () => Object.getOwnPropertyDescriptor(made, "prototype")?.writable;
    return (
      helper(made, methods, statics) === made &&
      hasExactly(prototype, methods ? expected : {}) &&
      hasExactly(made, {
        prototype: { value: prototype, writable: writable(), enumerable: false, configurable: false },
        ...(statics && expected),
      })
    );
  });
}

/** `construct` runs the constructor of its first class with those arguments, for an object of its second. */
function constructs(construct: (parent: object, args: unknown[], heir: typeof Object) => unknown): boolean {
  return [[], VALUES].every((args) => {
    const calls: unknown[] = [];
    class Parent {
      constructor(...given: unknown[]) {
        calls.push(this, given);
      }
    }
    class Heir extends Parent {}
    const made = construct(Parent, args, Heir as unknown as typeof Object);
    const [self, given, ...more] = calls;
    return made instanceof Heir && made === self && isDeepStrictEqual(given, args) && more.length === 0;
  });
}

const trials = {
  createClass: definesMembers,
  defineProperty: definesField,
  callSuper: (helper: Helper) =>
    constructs((_, args, heir) => helper(Object.create(heir.prototype), heir, args)) &&
    constructs((_, args, heir) => helper(Object.create(class extends heir {}.prototype), heir, args)),
  construct: (helper: Helper) => constructs(helper),
  isNativeReflectConstruct: (helper: Helper) => helper() === true && helper() === true,
};

export type HelperName = keyof typeof trials;

export function passesTrial(name: HelperName, helper: unknown): boolean {
  try {
    return typeof helper === "function" && trials[name](helper as Helper);
  } catch {
    return false;
  }
}

import { createObject, defineData, defineOwn, elementAt } from "solder:intrinsics";

/** Only for a function that lets its `arguments` out. All other uses need at most the array. */
export function createArguments(list: unknown[]): object {
  const object = createObject(Object.prototype);
  (object as { $tag?: string }).$tag = "Arguments";
  for (let index = 0; index < list.length; index++) defineOwn(object, index as never, elementAt(list, index));
  defineData(object, "length", false, true, true, list.length);
  defineData(object, Symbol.iterator, false, true, true, Array.prototype.values);
  return object;
}

export function isArguments(value: unknown): boolean {
  return (value as { $tag?: string }).$tag === "Arguments";
}

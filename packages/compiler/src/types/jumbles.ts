import { memoizeWeakly } from "../memoize.js";
import { groupByFamily, isFunction, type Shape } from "./shapes.js";
import { Type } from "./type.js";

const MIN_FAMILIES = 16;
const MIN_OF_EACH_SORT = 4;

const areJumbled = memoizeWeakly((shapes: readonly Shape[]): boolean => {
  const families = groupByFamily(Type.ofShapes(shapes));
  const functions = families.filter((group) => isFunction(group.shapes[0])).length;
  return Math.min(functions, families.length - functions) >= MIN_OF_EACH_SORT;
});

export function isBroad(type: Type): boolean {
  return type.shapes.length >= MIN_FAMILIES && groupByFamily(type).length >= MIN_FAMILIES;
}

/** Whether it mixes many kinds of function and of object, as the values of an interpreter do. */
export function isJumble(type: Type): boolean {
  return isBroad(type) && areJumbled(type.shapes);
}

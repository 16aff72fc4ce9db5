import { elementAt, isArray, isObject } from "solder:intrinsics";
import { isBeingJoined, nestedText } from "../../shared/nested-arrays.js";
import { TextBuilder } from "../../shared/text/text-builder.js";
import { toText } from "../conversions.js";
import { isCutOff, type List } from "./elements.js";

export function joinList(list: List, separator: unknown): string {
  const length = list.length;
  const between = separator === undefined ? "," : toText(separator);
  if (isArray(list) && isBeingJoined(list)) return "";
  const text = new TextBuilder();
  for (let index = 0; index < length; index++) {
    if (index > 0) text.add(between);
    if (isCutOff(list, index)) continue;
    const element = elementAt(list, index);
    if (isObject(element)) text.add(nestedText(list, element));
    else if (element !== undefined && element !== null) text.add(toText(element));
  }
  return text.finish();
}

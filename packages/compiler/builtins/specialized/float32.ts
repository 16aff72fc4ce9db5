import { roundToSingle } from "solder:intrinsics";

/** `"use float32"` passes the result of an operator through this, since it may be a string or a bigint. */
export function roundIfNumber(value: unknown): unknown {
  return typeof value === "number" ? roundToSingle(value) : value;
}

import type { Value } from "../ir/ir.js";
import type { Context } from "./context.js";

/** Spells the value as `builtins/shared/bigints/limbs.ts` holds it. */
export function lowerBigInt(cx: Context, value: bigint): Value {
  let limbs = "";
  for (let rest = value, sign = 0n; rest !== sign; rest >>= 16n) {
    limbs += String.fromCharCode(Number(rest & 0xffffn));
    sign = rest & 0x8000n ? -1n : 0n;
  }
  return cx.intrinsic("createBigInt", cx.constant(limbs));
}

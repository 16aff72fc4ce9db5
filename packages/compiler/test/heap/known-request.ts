// The compiler knows the size of this request, which is most of the free memory. No young object may be pinned in its way.
import { churn } from "./churn.module.js";

const FRAME_BYTES = 28_000;
let frame = new Uint8Array(0);
let least = Number.POSITIVE_INFINITY;

const isWhole = churn(300, (isLast) => {
  const { largestFree, free } = __native.heapStatistics();
  least = Math.min(least, largestFree);
  if (!isLast) return;
  frame = new Uint8Array(FRAME_BYTES).fill(0xee);
  console.log("more than three quarters:", frame.length > free * 0.75);
});
console.log("always room:", least > FRAME_BYTES, isWhole);

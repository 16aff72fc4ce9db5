// The compiler cannot know the size of this request. While little is live, nearly all that is free stays in one piece.
import { churn } from "./churn.module.js";

let frame = new Uint8Array(0);
let leastShare = 1;

const isWhole = churn(Math.floor(__native.heapStatistics().size / 600), (isLast) => {
  const { largestFree, free } = __native.heapStatistics();
  leastShare = Math.min(leastShare, largestFree / free);
  if (isLast) frame = new Uint8Array(Math.floor(free * 0.85)).fill(0xee);
});
console.log("always room:", leastShare > 0.85, frame.length > 0, isWhole);

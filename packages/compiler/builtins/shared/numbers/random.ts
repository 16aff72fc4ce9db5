import { doubleFromBits, imul } from "solder:intrinsics";
import { system } from "../system.js";

let counter = 0;

/** A counter, scrambled by multiplications and shifts. */
function nextWord(): number {
  counter = (counter + 0x9e3779b9) | 0;
  let word = imul(counter ^ (counter >>> 16), 0x85ebca6b);
  word = imul(word ^ (word >>> 13), 0xc2b2ae35);
  return (word ^ (word >>> 16)) >>> 0;
}

/** Not for secrets: the only seed is the time of the first call. */
export function nextRandom(): number {
  if (counter === 0 && system !== undefined) counter = system.now() | 0;
  return doubleFromBits(0x3ff00000 + (nextWord() >>> 12), nextWord()) - 1;
}

// The Internet checksum of RFC 1071.
import type { IpAddress } from "./address.js";
import { read8 } from "./bytes.js";

const IS_LITTLE_ENDIAN = new Uint8Array(new Int32Array([1]).buffer)[0] === 1;

/** Gives 0 for bytes that hold their own right checksum. */
export function checksum(bytes: Uint8Array, start: number, length: number, seed: number): number {
  const last = (start + length - 1) | 0;
  let sum = seed | 0;
  let at = start | 0;
  for (; at < last; at += 2) sum = (sum + ((bytes[at] << 8) | bytes[at + 1])) | 0;
  if (at === last) sum = (sum + (read8(bytes, at) << 8)) | 0;
  return ~fold(fold(sum)) & 0xffff;
}

/** Section 2 (B): the words may be added in the processor's own byte order, if the sum is then put right. */
export function sumOfWords(words: Int32Array, start: number, end: number): number {
  let sum = 0;
  for (let index = start | 0; index < end; index++) {
    const word = words[index] | 0;
    sum = (sum + (word >>> 16) + (word & 0xffff)) | 0;
  }
  const folded = fold(fold(sum));
  return IS_LITTLE_ENDIAN ? ((folded & 0xff) << 8) | (folded >> 8) : folded;
}

function fold(word: number): number {
  return (word >>> 16) + (word & 0xffff);
}

/** The 0xffff of a mapped IPv4 address is a zero of this arithmetic, so one sum serves both versions. */
function sumOf(address: IpAddress): number {
  return fold(address.word0) + fold(address.word1) + fold(address.word2) + fold(address.word3);
}

/** RFC 9293, section 3.1, and RFC 8200, section 8.1. */
export function pseudoHeaderSum(
  source: IpAddress,
  destination: IpAddress,
  protocol: number,
  length: number,
): number {
  return (sumOf(source) + sumOf(destination) + protocol + length) | 0;
}

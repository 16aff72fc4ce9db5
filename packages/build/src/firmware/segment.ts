import type { MemoryRegion } from "../targets/target.js";

/** Bytes at an address. */
export interface Segment {
  readonly address: number;
  readonly bytes: Uint8Array;
}

export function endOf(part: Segment | MemoryRegion): number {
  return "bytes" in part ? part.address + part.bytes.length : part.origin + part.size;
}

/** The parts of the segments that lie from `start` up to `end`. */
export function within(segments: readonly Segment[], start: number, end: number): Segment[] {
  return segments
    .filter((segment) => segment.address < end && start < endOf(segment))
    .map(({ address, bytes }) => ({
      address: Math.max(address, start),
      bytes: bytes.subarray(Math.max(0, start - address), end - address),
    }));
}

/** What flash holds from `start` up to `end`, once it is erased and the segments are programmed. */
export function flatten(segments: readonly Segment[], start: number, end: number): Buffer {
  const flat = Buffer.alloc(end - start, 0xff);
  for (const { address, bytes } of within(segments, start, end)) flat.set(bytes, address - start);
  return flat;
}

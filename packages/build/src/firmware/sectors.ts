import type { MemoryRegion } from "../targets/target.js";

/** The start of each sector of those sizes, the last of which repeats, and then the end of the last that is whole. */
export function edgesOf({ origin, size }: MemoryRegion, sectors: readonly number[]): number[] {
  const edges = [origin];
  for (let index = 0; ; index++) {
    const next = edges[index] + sectors[Math.min(index, sectors.length - 1)];
    if (next > origin + size) return edges;
    edges.push(next);
  }
}

/** The last edge at or below the address, or else the first of all. */
export function edgeBelow(edges: readonly number[], address: number): number {
  return edges.findLast((edge) => edge <= address) ?? edges[0];
}

/** The first edge at or above the address. */
export function edgeAbove(edges: readonly number[], address: number): number | undefined {
  return edges.find((edge) => edge >= address);
}

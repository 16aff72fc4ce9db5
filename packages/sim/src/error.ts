/** The program did something that the hardware forbids, or that would hang it. */
export class SimError extends Error {
  override readonly name = "SimError";
}

export function hex(value: number): string {
  return `0x${(value >>> 0).toString(16).padStart(8, "0")}`;
}

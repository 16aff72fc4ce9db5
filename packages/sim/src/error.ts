/** The program did something that the hardware forbids, or that would hang it. */
export class SimError extends Error {
  override readonly name = "SimError";
  /** From one short list that all packages share. */
  readonly kind = "invalid-argument";
}

export function hex(value: number): string {
  return `0x${(value >>> 0).toString(16).padStart(8, "0")}`;
}

/**
 * A chip's address space, and a target driver's only way to its hardware. Each call is exactly one access of
 * that width, made in program order. Reads are unsigned, and a write keeps the low bits of its value.
 */
export interface Bus {
  read8(address: number): number;
  read16(address: number): number;
  read32(address: number): number;
  write8(address: number, value: number): void;
  write16(address: number, value: number): void;
  write32(address: number, value: number): void;
  /**
   * Where a view's first byte lies, for DMA. The address holds for as long as the view is reachable, so keep the
   * view in a field until the transfer ends. A constant table may lie in flash: see `isInRam`.
   */
  addressOf(view: ArrayBufferView<ArrayBuffer>): number;
}

/** Whether an address is in the Cortex-M's SRAM region, which is all that some DMA engines can reach. */
export function isInRam(address: number): boolean {
  return address >>> 29 === 1;
}

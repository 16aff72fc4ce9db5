// Fresh memory costs more than a copy into it, so bulk data goes through blocks that are used again.

export const BLOCK_BYTES = 65_536;
/** Less than this would waste most of a block. */
export const BULK_BYTES = BLOCK_BYTES / 4;

const MOST_SPARE_BLOCKS = 8;
const spareBlocks: Buffer[] = [];

export function takeBlock(): Buffer {
  return spareBlocks.pop() ?? Buffer.allocUnsafeSlow(BLOCK_BYTES);
}

export function returnBlock(block: Buffer): void {
  if (spareBlocks.length < MOST_SPARE_BLOCKS) spareBlocks.push(block);
}

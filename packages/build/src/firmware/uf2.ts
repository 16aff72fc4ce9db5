import { endOf, flatten, type Segment } from "./segment.js";

const BLOCK_BYTES = 512;
/** The format allows more, but bootloaders take only aligned pages of this size. */
const PAGE_BYTES = 256;
const START_MAGIC = [0x0a32_4655, 0x9e5d_5157];
const END_MAGIC = 0x0ab1_6f30;
const HAS_FAMILY = 0x2000;

/** The segments in the USB Flashing Format. They must be in order of address. */
export function encodeUf2(segments: readonly Segment[], family: number | undefined): Buffer {
  const pages = new Set<number>();
  for (const segment of segments) {
    const first = segment.address - (segment.address % PAGE_BYTES);
    for (let page = first; page < endOf(segment); page += PAGE_BYTES) pages.add(page);
  }
  const flags = family === undefined ? 0 : HAS_FAMILY;
  const blocks = [...pages].map((page, index) => {
    const block = Buffer.alloc(BLOCK_BYTES);
    const header = [...START_MAGIC, flags, page, PAGE_BYTES, index, pages.size, family ?? 0];
    for (const [position, word] of header.entries()) block.writeUInt32LE(word, 4 * position);
    block.set(flatten(segments, page, page + PAGE_BYTES), 4 * header.length);
    block.writeUInt32LE(END_MAGIC, BLOCK_BYTES - 4);
    return block;
  });
  return Buffer.concat(blocks);
}

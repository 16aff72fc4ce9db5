// The dispatch bytes and the fragment headers of RFC 4944, sections 5.1 and 5.3.
import { write8, write16 } from "@solder-os/netstack/link";

export const Dispatch = {
  uncompressed: 0x41,
  compressedMask: 0xe0,
  compressed: 0x60,
  fragmentMask: 0xf8,
  firstFragment: 0xc0,
  laterFragment: 0xe0,
} as const;

export const Fragment = { sizeMask: 0x7ff, tag: 2, offset: 4, firstLength: 4, laterLength: 5 } as const;

/** The size and the offset are those of the uncompressed packet. Gives the header's length. */
export function writeFragmentHeader(bytes: Uint8Array, size: number, tag: number, offset: number): number {
  write16(bytes, 0, ((offset === 0 ? Dispatch.firstFragment : Dispatch.laterFragment) << 8) | size);
  write16(bytes, Fragment.tag, tag);
  if (offset === 0) return Fragment.firstLength;
  write8(bytes, Fragment.offset, offset >> 3);
  return Fragment.laterLength;
}

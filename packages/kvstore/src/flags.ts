import type { KeyInfo, SetOptions } from "@solder-os/kvstore-port";

/** The bits that Mbed stores for `SetOptions`. */
export const Flag = { writeOnce: 0x1, confidential: 0x2, replayProtected: 0x8 } as const;

export function encodeFlags(options: SetOptions | undefined): number {
  let flags = 0;
  if (options?.writeOnce) flags |= Flag.writeOnce;
  if (options?.confidential) flags |= Flag.confidential;
  if (options?.replayProtected) flags |= Flag.replayProtected;
  return flags;
}

export function keyInfo(size: number, flags: number): KeyInfo {
  return {
    size,
    writeOnce: (flags & Flag.writeOnce) !== 0,
    confidential: (flags & Flag.confidential) !== 0,
    replayProtected: (flags & Flag.replayProtected) !== 0,
  };
}

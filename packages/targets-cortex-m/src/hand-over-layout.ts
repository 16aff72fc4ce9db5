// The words that Solder's bootloader leaves in RAM. The handlers of reset and the NMI, which `solder build` writes, read them too.

/** Their offsets. */
export const HandOver = { app: 0, check: 4, resetFlags: 8, isReadingFlash: 12 } as const;
export const HAND_OVER_BYTES = 16;
/** `check` is `app` XOR this, so that neither noise nor a regular pattern in RAM passes for an address. */
export const HAND_OVER_MAGIC = 0x5b0a_7e19;

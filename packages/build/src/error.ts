const KINDS = {
  BAD_BOARD: "invalid-argument",
  BAD_BOOTLOADER: "invalid-argument",
  BAD_CONFIG: "invalid-argument",
  BAD_ENTRY: "invalid-argument",
  BAD_NATIVE: "invalid-argument",
  BAD_TARGET: "invalid-argument",
  BAD_TEST: "invalid-argument",
  BUNDLE_FAILED: "invalid-argument",
  CANNOT_RUN: "unsupported",
  CANNOT_WRITE: "io",
  DOES_NOT_FIT: "no-space",
  FLASH_FAILED: "io",
  MISSING_TOOL: "not-found",
  OVERLAP: "invalid-argument",
  TOOL_FAILED: "io",
  UNKNOWN_TARGET: "not-found",
} as const;

export type BuildErrorCode = keyof typeof KINDS;

/** A failure that the user can mend. The message is ready to print, and says what to do. */
export class BuildError extends Error {
  override readonly name = "BuildError";
  readonly code: BuildErrorCode;
  /** From one short list that all packages share. */
  readonly kind: (typeof KINDS)[BuildErrorCode];

  constructor(code: BuildErrorCode, message: string) {
    super(message);
    this.code = code;
    this.kind = KINDS[code];
  }
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

export type ForeignErrorCode = "BAD_DECLARATION" | "BAD_MANIFEST" | "COMPILE_FAILED" | "MISSING_TOOL";

/** A failure to prepare C for calling. The message is ready to print, and starts with a file and line where there is one. */
export class ForeignError extends Error {
  override readonly name = "ForeignError";
  readonly code: ForeignErrorCode;
  /** From one short list that all packages share. */
  readonly kind: "invalid-argument" | "not-found";

  constructor(code: ForeignErrorCode, message: string) {
    super(message.replace(/(?![\n\t])\p{Cc}/gu, "\ufffd"));
    this.code = code;
    this.kind = code === "MISSING_TOOL" ? "not-found" : "invalid-argument";
  }
}

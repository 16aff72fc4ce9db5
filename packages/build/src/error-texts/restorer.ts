import { Transform, type TransformCallback } from "node:stream";
import type { ErrorTexts } from "@solder-os/compiler";
import { readErrorTexts } from "./table.js";

const TOKEN = /\{#[\w-]{5}\}/g;
const UNFINISHED_TOKEN = /\{(#[\w-]{0,5})?$/;
/** What looks like the start of a token may be the end of a prompt, and so is held back no longer than this. */
const LONGEST_HOLD_MS = 1000;

/** A token that the table lacks stays as it is. */
export function restoreErrorTexts(text: string, texts: ErrorTexts): string {
  return text.replace(TOKEN, (token) => texts[token] ?? token);
}

/** Puts the texts of errors back into a console's stream, and changes no other byte. */
export class ErrorTextRestorer extends Transform {
  /** As all text here, with a character for each byte of UTF-8. */
  readonly #texts: ErrorTexts;
  #held = "";
  #timer: NodeJS.Timeout | undefined;

  constructor(texts: ErrorTexts) {
    super();
    this.#texts = Object.fromEntries(
      Object.entries(texts).map(([token, text]) => [token, Buffer.from(text).toString("latin1")]),
    );
  }

  override _transform(bytes: Buffer, _encoding: string, done: TransformCallback): void {
    clearTimeout(this.#timer);
    const text = this.#held + bytes.toString("latin1");
    const end = UNFINISHED_TOKEN.exec(text)?.index ?? text.length;
    this.#held = text.slice(end);
    if (this.#held !== "") this.#timer = setTimeout(() => this.#release(), LONGEST_HOLD_MS).unref();
    done(null, Buffer.from(restoreErrorTexts(text.slice(0, end), this.#texts), "latin1"));
  }

  override _flush(done: TransformCallback): void {
    clearTimeout(this.#timer);
    this.#release();
    done();
  }

  #release(): void {
    this.push(Buffer.from(this.#held, "latin1"));
    this.#held = "";
  }
}

/** Undefined for an image that holds its own texts. */
export async function restorerFor(elf: string): Promise<ErrorTextRestorer | undefined> {
  const texts = await readErrorTexts(elf);
  return texts && new ErrorTextRestorer(texts);
}

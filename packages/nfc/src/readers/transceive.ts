import type { ByteSource } from "@solder-os/ndef";
import { checkBytes, NfcError } from "../error.js";
import { StatusWord, wordAt } from "../iso7816/apdu.js";

/** Sends a command to a tag, and gives its answer. Neither has a CRC. Timeouts are its own. */
export type Transceive<Answer = Uint8Array> = (command: Uint8Array) => Answer | Promise<Answer>;

/** The class of the APDUs that a PC/SC reader turns into a memory tag's own commands. */
export const READER_CLASS = 0xff;

export interface ReaderOptions {
  /** Is heeded between commands. */
  readonly signal?: AbortSignal;
}

export async function send(
  transceive: Transceive<ByteSource>,
  command: number[],
  { signal }: ReaderOptions,
): Promise<Uint8Array> {
  signal?.throwIfAborted();
  const answer = await transceive(Uint8Array.from(command));
  return checkBytes("what transceive gives", answer);
}

/** Gives the data of a reply that ends in 9000. */
export function dataOf(action: string, reply: Uint8Array): Uint8Array {
  if (reply.length < 2) throw new NfcError("PROTOCOL", `cannot ${action}: the reply has no status word`);
  const status = wordAt(reply, reply.length - 2);
  if (status === StatusWord.ok) return reply.subarray(0, reply.length - 2);
  const word = status.toString(16).padStart(4, "0");
  throw new NfcError(
    status === StatusWord.notFound ? "NOT_FOUND" : "PROTOCOL",
    `cannot ${action}: the tag answered ${word}`,
  );
}

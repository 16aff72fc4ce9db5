import { checkBytes, NfcError } from "../error.js";
import { StatusWord, wordAt } from "../iso7816/apdu.js";

/** Sends a command to a tag, and gives its answer. Neither has a CRC. Timeouts are its own. */
export type Transceive = (command: Uint8Array) => Uint8Array | Promise<Uint8Array>;

export interface ReaderOptions {
  /** Is heeded between commands. */
  readonly signal?: AbortSignal;
}

export async function send(
  transceive: Transceive,
  command: number[],
  { signal }: ReaderOptions,
): Promise<Uint8Array> {
  signal?.throwIfAborted();
  const answer = await transceive(Uint8Array.from(command));
  checkBytes("what transceive gives", answer);
  return answer;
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

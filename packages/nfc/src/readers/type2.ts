import { type ByteSource, readType2Tag, type2MissingBytes, writeType2Tag } from "@solder-os/ndef";
import { checkBytes, NfcError } from "../error.js";
import { READ_BINARY, UPDATE_BINARY } from "../iso7816/apdu.js";
import { readNeeded } from "./memory.js";
import { dataOf, READER_CLASS, type ReaderOptions, send, type Transceive } from "./transceive.js";

export interface Type2Options extends ReaderOptions {
  /** `"native"`, the default, sends the tag's own READ and WRITE. `"pcsc"` sends a PC/SC reader's APDUs for them. */
  readonly commands?: "native" | "pcsc";
}

const READ = 0x30;
const WRITE = 0xa2;
const ACK = 0x0a;
const PAGE_SIZE = 4;
const READ_SIZE = 16;
/** What a page number reaches, with no SECTOR SELECT. */
const SECTOR_SIZE = 256 * PAGE_SIZE;

async function readPages(
  transceive: Transceive<ByteSource>,
  page: number,
  options: Type2Options,
): Promise<Uint8Array> {
  const bytes =
    options.commands === "pcsc"
      ? dataOf(
          `read page ${page}`,
          await send(transceive, [READER_CLASS, READ_BINARY, 0, page, READ_SIZE], options),
        )
      : await send(transceive, [READ, page], options);
  if (bytes.length === READ_SIZE) return bytes;
  throw new NfcError(
    "PROTOCOL",
    `cannot read page ${page}: the tag gave ${bytes.length} bytes, not ${READ_SIZE}`,
  );
}

async function writePage(
  transceive: Transceive<ByteSource>,
  page: number,
  data: Uint8Array,
  options: Type2Options,
): Promise<void> {
  if (options.commands === "pcsc") {
    dataOf(
      `write page ${page}`,
      await send(transceive, [READER_CLASS, UPDATE_BINARY, 0, page, PAGE_SIZE, ...data], options),
    );
    return;
  }
  // Some readers keep the 4-bit acknowledgement to themselves.
  const answer = await send(transceive, [WRITE, page, ...data], options);
  if (answer.length > 1 || (answer.length === 1 && answer[0] !== ACK)) {
    throw new NfcError("PROTOCOL", `cannot write page ${page}: the tag refused it`);
  }
}

function readMemory(
  transceive: Transceive<ByteSource>,
  options: Type2Options,
  lengthToWrite?: number,
): Promise<Uint8Array> {
  return readNeeded(
    (memory) => Math.min(type2MissingBytes(memory, lengthToWrite), SECTOR_SIZE - memory.length),
    (offset) => readPages(transceive, offset >> 2, options),
  );
}

/** Gives the bytes of a Type 2 tag's message, of which an empty tag has none. Bad memory throws `NdefError`. */
export async function readType2Message(
  transceive: Transceive<ByteSource>,
  options: Type2Options = {},
): Promise<Uint8Array> {
  return readType2Tag(await readMemory(transceive, options)).message;
}

/** The length is cleared first and set last, so a tag that is pulled away never holds half a message. */
export async function writeType2Message(
  transceive: Transceive<ByteSource>,
  source: ByteSource,
  options: Type2Options = {},
): Promise<void> {
  const message = checkBytes("the message", source);
  const memory = await readMemory(transceive, options, message.length);
  for (const { block, data } of writeType2Tag(memory, message)) {
    await writePage(transceive, block, data, options);
  }
}

// NFC Forum Type 5 tags, through the block commands of ISO/IEC 15693-3.

import { type ByteSource, readType5Tag, type5MissingBytes, writeType5Tag } from "@solder-os/ndef";
import { checkBytes, NfcError } from "../error.js";
import { READ_BINARY, UPDATE_BINARY } from "../iso7816/apdu.js";
import { readNeeded } from "./memory.js";
import { dataOf, READER_CLASS, type ReaderOptions, send, type Transceive } from "./transceive.js";

export interface Type5Options extends ReaderOptions {
  /** `"native"`, the default, sends the tag's own requests. `"pcsc"` sends a PC/SC reader's APDUs for them. */
  readonly commands?: "native" | "pcsc";
  /** Addresses native requests to one tag. Its 8 bytes are in the order that the tag sends: E0 comes last. */
  readonly uid?: ByteSource;
  /** What a PC/SC reader is asked for: 4, the default, or 8, 16 or 32. A native answer tells its own size. */
  readonly blockSize?: number;
}

const Flag = { highDataRate: 0x02, addressed: 0x20, option: 0x40 } as const;
const READ_SINGLE_BLOCK = 0x20;
const WRITE_SINGLE_BLOCK = 0x21;
/** Added to a command, it gives the form with a two-byte block number. */
const EXTENDED = 0x10;
const ERROR_FLAG = 0x01;
const UID_SIZE = 8;
const BLOCK_SIZES = [4, 8, 16, 32];
const BLOCK_COUNT = 0x10000;
/** In the capability container's fourth byte: writes need the option flag. */
const SPECIAL_FRAME = 0x10;

function describeError(code: number): string {
  if (code === 0x01) return "the tag lacks the command";
  if (code === 0x10) return "the tag has no such block";
  if (code === 0x12) return "it is locked";
  return `the tag answered error ${code.toString(16).padStart(2, "0")}`;
}

class Blocks {
  /** Known after the first read. */
  size = 0;

  constructor(
    readonly transceive: Transceive<ByteSource>,
    readonly options: Type5Options,
  ) {}

  readMemory(lengthToWrite?: number): Promise<Uint8Array> {
    return readNeeded(
      (memory) => type5MissingBytes(memory, lengthToWrite),
      (offset) => this.#read(offset === 0 ? 0 : offset / this.size),
    );
  }

  async write(block: number, data: Uint8Array, flags: number): Promise<void> {
    const action = `write block ${block}`;
    if (this.options.commands === "pcsc")
      await this.#askReader(action, UPDATE_BINARY, block, [data.length, ...data]);
    else await this.#askTag(action, flags, WRITE_SINGLE_BLOCK, block, [...data]);
  }

  async #read(block: number): Promise<Uint8Array> {
    const action = `read block ${block}`;
    if (block >= BLOCK_COUNT) throw new NfcError("PROTOCOL", `cannot ${action}: no command reaches it`);
    const bytes =
      this.options.commands === "pcsc"
        ? await this.#askReader(action, READ_BINARY, block, [this.options.blockSize ?? 4])
        : await this.#askTag(action, 0, READ_SINGLE_BLOCK, block, []);
    const sizes = block === 0 ? BLOCK_SIZES : [this.size];
    if (!sizes.includes(bytes.length)) {
      throw new NfcError(
        "PROTOCOL",
        `cannot ${action}: the tag gave ${bytes.length} bytes, not ${sizes.join(" or ")}`,
      );
    }
    this.size = bytes.length;
    return bytes;
  }

  async #askReader(action: string, instruction: number, block: number, rest: number[]): Promise<Uint8Array> {
    const apdu = [READER_CLASS, instruction, block >> 8, block & 0xff, ...rest];
    return dataOf(action, await send(this.transceive, apdu, this.options));
  }

  async #askTag(
    action: string,
    flags: number,
    command: number,
    block: number,
    data: number[],
  ): Promise<Uint8Array> {
    const uid = this.#uid();
    const allFlags = flags | Flag.highDataRate | (uid.length > 0 ? Flag.addressed : 0);
    const request =
      block > 0xff
        ? [allFlags, command + EXTENDED, ...uid, block & 0xff, block >> 8, ...data]
        : [allFlags, command, ...uid, block, ...data];
    const answer = await send(this.transceive, request, this.options);
    if (answer.length === 0) throw new NfcError("PROTOCOL", `cannot ${action}: the answer is empty`);
    if ((answer[0] & ERROR_FLAG) === 0) return answer.subarray(1);
    throw new NfcError(
      "PROTOCOL",
      `cannot ${action}: ${answer.length > 1 ? describeError(answer[1]) : "the tag refused it"}`,
    );
  }

  #uid(): number[] {
    if (this.options.uid === undefined) return [];
    const uid = checkBytes("the UID", this.options.uid);
    if (uid.length === UID_SIZE) return [...uid];
    throw new NfcError("INVALID_ARGUMENT", `the UID has ${uid.length} bytes, not ${UID_SIZE}`);
  }
}

/** Gives the bytes of a Type 5 tag's message, of which an empty tag has none. Bad memory throws `NdefError`. */
export async function readType5Message(
  transceive: Transceive<ByteSource>,
  options: Type5Options = {},
): Promise<Uint8Array> {
  return readType5Tag(await new Blocks(transceive, options).readMemory()).message;
}

/** The length is cleared first and set last, so a tag that is pulled away never holds half a message. */
export async function writeType5Message(
  transceive: Transceive<ByteSource>,
  source: ByteSource,
  options: Type5Options = {},
): Promise<void> {
  const message = checkBytes("the message", source);
  const blocks = new Blocks(transceive, options);
  const memory = await blocks.readMemory(message.length);
  const flags = memory[3] & SPECIAL_FRAME ? Flag.option : 0;
  for (const { block, data } of writeType5Tag(memory, message, { blockSize: blocks.size })) {
    await blocks.write(block, data, flags);
  }
}

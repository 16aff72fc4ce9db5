import type { ByteSource } from "@solder-os/ndef";
import { checkFits, NfcError } from "../error.js";
import {
  BY_FILE_ID,
  BY_NAME,
  READ_BINARY,
  SELECT,
  StatusWord,
  UPDATE_BINARY,
  wordAt,
} from "../iso7816/apdu.js";
import {
  bytesOfWord,
  CONTAINER_FILE,
  CONTAINER_LENGTH,
  Container,
  GRANTED,
  LENGTH_SIZE,
  MAX_FILE_SIZE,
  NDEF_AID,
  NDEF_FILE_TAG,
  NO_REPLY_DATA,
} from "../type4-format.js";
import { dataOf, type ReaderOptions, send, type Transceive } from "./transceive.js";

const MAX_SHORT_LENGTH = 0xff;

/** A tag's NDEF file, selected. */
class NdefFile {
  capacity = 0;
  isWritable = false;
  #maxRead = CONTAINER_LENGTH;
  #maxWrite = 1;

  constructor(
    readonly transceive: Transceive<ByteSource>,
    readonly options: ReaderOptions,
  ) {}

  async open(): Promise<this> {
    const p2 = await this.#selectApplication();
    await this.#ask("select the capability container", SELECT, [
      BY_FILE_ID,
      p2,
      2,
      ...bytesOfWord(CONTAINER_FILE),
    ]);
    const container = await this.read(0, CONTAINER_LENGTH);
    if (container[Container.fileTag] !== NDEF_FILE_TAG || container[Container.version] >> 4 > 3) {
      throw new NfcError("UNSUPPORTED", "the tag has an extended NDEF file, or a version after 3");
    }
    if (container[Container.readAccess] !== GRANTED)
      throw new NfcError("PROTOCOL", "the tag forbids reading");
    this.#maxRead = Math.min(wordAt(container, Container.maxRead), MAX_SHORT_LENGTH);
    this.#maxWrite = Math.min(wordAt(container, Container.maxWrite), MAX_SHORT_LENGTH);
    this.capacity = Math.min(wordAt(container, Container.fileSize), MAX_FILE_SIZE) - LENGTH_SIZE;
    this.isWritable = container[Container.writeAccess] === GRANTED;
    if (this.#maxRead === 0 || this.#maxWrite === 0 || this.capacity < 0) {
      throw new NfcError("PROTOCOL", "the tag's capability container has a size of 0");
    }
    const id = container.subarray(Container.fileId, Container.fileId + 2);
    await this.#ask("select the NDEF file", SELECT, [BY_FILE_ID, p2, 2, ...id]);
    return this;
  }

  async read(offset: number, length: number): Promise<Uint8Array> {
    const bytes = new Uint8Array(length);
    for (let done = 0; done < length; ) {
      const wanted = Math.min(length - done, this.#maxRead);
      const part = await this.#ask("read", READ_BINARY, [...bytesOfWord(offset + done), wanted]);
      if (part.length === 0 || part.length > wanted) {
        throw new NfcError(
          "PROTOCOL",
          `asked for ${wanted} bytes at offset ${offset + done}, the tag gave ${part.length}`,
        );
      }
      bytes.set(part, done);
      done += part.length;
    }
    return bytes;
  }

  async write(offset: number, bytes: Uint8Array): Promise<void> {
    for (let done = 0; done < bytes.length; done += this.#maxWrite) {
      const part = bytes.subarray(done, done + this.#maxWrite);
      await this.#ask("write", UPDATE_BINARY, [...bytesOfWord(offset + done), part.length, ...part]);
    }
  }

  /** Gives the P2 with which this tag's files are selected. */
  async #selectApplication(): Promise<number> {
    const current = [0, SELECT, BY_NAME, 0, NDEF_AID.length, ...NDEF_AID, 0];
    const reply = await send(this.transceive, current, this.options);
    if (reply.length >= 2 && wordAt(reply, reply.length - 2) === StatusWord.ok) return NO_REPLY_DATA;
    // The name of version 1 ends in 0.
    await this.#ask("select the NDEF application", SELECT, [
      BY_NAME,
      0,
      NDEF_AID.length,
      ...NDEF_AID.slice(0, -1),
      0,
    ]);
    return 0;
  }

  async #ask(action: string, instruction: number, rest: number[]): Promise<Uint8Array> {
    return dataOf(action, await send(this.transceive, [0, instruction, ...rest], this.options));
  }
}

/** Gives the bytes of a Type 4 tag's message, of which an empty tag has none. `transceive` carries APDUs. */
export async function readType4Message(
  transceive: Transceive<ByteSource>,
  options: ReaderOptions = {},
): Promise<Uint8Array> {
  const file = await new NdefFile(transceive, options).open();
  const length = wordAt(await file.read(0, LENGTH_SIZE), 0);
  if (length > file.capacity) {
    throw new NfcError(
      "PROTOCOL",
      `the tag declares a message of ${length} bytes, but holds ${file.capacity}`,
    );
  }
  return file.read(LENGTH_SIZE, length);
}

/** The length is cleared first and set last, so a tag that is pulled away never holds half a message. */
export async function writeType4Message(
  transceive: Transceive<ByteSource>,
  source: ByteSource,
  options: ReaderOptions = {},
): Promise<void> {
  const file = await new NdefFile(transceive, options).open();
  if (!file.isWritable) throw new NfcError("PROTOCOL", "the tag is read-only");
  const message = checkFits(source, file.capacity);
  await file.write(0, new Uint8Array(LENGTH_SIZE));
  await file.write(LENGTH_SIZE, message);
  await file.write(0, Uint8Array.from(bytesOfWord(message.length)));
}

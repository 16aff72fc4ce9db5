import { MAX_DATA } from "../chips/m24sr-link.js";
import {
  BY_NAME,
  parseCommand,
  READ_BINARY,
  type Reply,
  SELECT,
  StatusWord,
  UPDATE_BINARY,
  wordAt,
} from "../iso7816/apdu.js";
import { bytesOfWord, CONTAINER_FILE, LENGTH_SIZE, NDEF_AID } from "../type4-format.js";

const NDEF_FILE = 0x0001;

/** An M24SR's files, which take each write as it comes. The wire and the air take turns at them. */
export class M24srFiles {
  readonly ndef: Uint8Array;
  readonly #container: Uint8Array;
  #hasApplication = false;
  #current: Uint8Array | undefined;

  constructor(size: number) {
    this.ndef = new Uint8Array(size);
    const limit = bytesOfWord(MAX_DATA);
    this.#container = Uint8Array.of(
      0,
      15,
      0x20,
      ...limit,
      ...limit,
      4,
      6,
      ...bytesOfWord(NDEF_FILE),
      ...bytesOfWord(size),
      0,
      0,
    );
  }

  get hasApplication(): boolean {
    return this.#hasApplication;
  }

  deselect(): void {
    this.#hasApplication = false;
    this.#current = undefined;
  }

  process(apdu: Uint8Array): Reply {
    const command = parseCommand(apdu);
    if (command === undefined) return { status: StatusWord.wrongLength };
    const { ins, p1, p2, data, le = 0 } = command;
    if (ins === SELECT) return { status: this.#select(p1, data) ? StatusWord.ok : StatusWord.notFound };
    if (ins !== READ_BINARY && ins !== UPDATE_BINARY) return { status: StatusWord.unknownInstruction };
    const file = this.#current;
    const offset = (p1 << 8) | p2;
    if (file === undefined) return { status: StatusWord.notFound };
    if (Math.max(le, data.length) > MAX_DATA) return { status: StatusWord.wrongLength };
    if (ins === READ_BINARY) {
      const end = file === this.ndef ? Math.min(LENGTH_SIZE + wordAt(file, 0), file.length) : file.length;
      return offset + le > end
        ? { status: StatusWord.wrongLength }
        : { status: StatusWord.ok, data: file.slice(offset, offset + le) };
    }
    if (file !== this.ndef) return { status: StatusWord.notAllowed };
    if (offset + data.length > file.length) return { status: StatusWord.noSpace };
    file.set(data, offset);
    return { status: StatusWord.ok };
  }

  #select(p1: number, name: Uint8Array): boolean {
    if (p1 === BY_NAME) {
      const matches = name.join() === NDEF_AID.join();
      this.#hasApplication ||= matches;
      return matches;
    }
    const id = wordAt(name, 0);
    if (!this.#hasApplication || (id !== CONTAINER_FILE && id !== NDEF_FILE)) return false;
    this.#current = id === NDEF_FILE ? this.ndef : this.#container;
    return true;
  }
}

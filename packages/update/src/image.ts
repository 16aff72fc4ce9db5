import { getUint16, getUint32 } from "@solder-os/kvstore-port";
import { BLOCK_BYTES, type Readable } from "./area.js";
import { UpdateError } from "./error.js";
import {
  HEADER_BYTES,
  Header,
  IMAGE_MAGIC,
  isSame,
  LONGEST_VALUE,
  PROTECTED_MAGIC,
  TLV_HEAD_BYTES,
  Tlv,
  UNPROTECTED_MAGIC,
  VERSION_BYTES,
} from "./format.js";

/** MCUboot's flag that the image is for one address. The others ask for decryption, loading into RAM and the like. */
const ROM_FIXED = 0x100;

/** SHA-256, and ECDSA P-256 with one public key. It checks one image at a time. */
export interface Verifier {
  /** The SHA-256 of the key's SubjectPublicKeyInfo, in DER. */
  readonly keyHash: Uint8Array;
  start(): void;
  add(bytes: Uint8Array): void;
  /** Gives the digest of all that was added. */
  finish(): Uint8Array;
  /** After `finish`: whether this is the key's signature of that, in DER. */
  isSignedBy(signature: Uint8Array): boolean;
}

export interface ImageRules {
  readonly verifier: Verifier;
  /** The board's name in UTF-8. If it is given, an image must have the same. */
  readonly board?: Uint8Array;
  /** What stands for the places of the areas. An image that has one must have the same. */
  readonly layout?: Uint8Array;
  readonly leastSecurityCounter: number;
}

function malformed(problem: string): UpdateError {
  return new UpdateError("MALFORMED", `the image is malformed: ${problem}`);
}

/** What an image says of itself. Nothing in it can be trusted until `verify` has returned. */
export class Image {
  readonly versionBytes: Uint8Array;
  readonly headerSize: number;
  readonly programSize: number;
  /** With the header and all TLVs. */
  readonly size: number;
  securityCounter = 0;
  board: Uint8Array | undefined = undefined;
  layout: Uint8Array | undefined = undefined;
  digest: Uint8Array | undefined = undefined;
  keyHash: Uint8Array | undefined = undefined;
  signature: Uint8Array | undefined = undefined;
  readonly #source: Readable;
  readonly #limit: number;
  readonly #flags: number;
  readonly #signedSize: number;

  /** The image must end within the source's first `limit` bytes. */
  constructor(source: Readable, limit: number) {
    this.#source = source;
    this.#limit = limit;
    const header = this.#read(0, HEADER_BYTES);
    if (getUint32(header, Header.magic) !== IMAGE_MAGIC)
      throw new UpdateError("UNSIGNED", "the image has no header of MCUboot's: sign it with solder sign");
    this.versionBytes = header.slice(Header.version, Header.version + VERSION_BYTES);
    this.headerSize = getUint16(header, Header.size);
    this.programSize = getUint32(header, Header.programSize);
    this.#flags = getUint32(header, Header.flags);
    if (this.headerSize < HEADER_BYTES) throw malformed("its header is too short");
    const programEnd = this.headerSize + this.programSize;
    this.#signedSize = programEnd + getUint16(header, Header.protectedSize);
    if (this.#signedSize > programEnd && this.#readTlvs(programEnd, PROTECTED_MAGIC) !== this.#signedSize)
      throw malformed("its protected TLVs are not as long as its header says");
    this.size = this.#readTlvs(this.#signedSize, UNPROTECTED_MAGIC);
  }

  /** Throws an `UpdateError` that says why it may not run. */
  verify({ verifier, board, layout, leastSecurityCounter }: ImageRules): void {
    const { digest, keyHash, signature } = this;
    if (digest === undefined || signature === undefined)
      throw new UpdateError("UNSIGNED", "the image has no signature by ECDSA P-256 and SHA-256");
    if (keyHash !== undefined && !isSame(keyHash, verifier.keyHash))
      throw new UpdateError("WRONG_KEY", "the image was signed with another key");
    verifier.start();
    for (let at = 0; at < this.#signedSize; at += BLOCK_BYTES)
      verifier.add(this.#read(at, Math.min(BLOCK_BYTES, this.#signedSize - at)));
    // imgtool's --pad-sig adds zeros after the DER, whose second byte is its length.
    if (!isSame(verifier.finish(), digest) || !verifier.isSignedBy(signature.subarray(0, signature[1] + 2)))
      throw new UpdateError("ALTERED", "the image was altered after it was signed");
    if ((this.#flags & ~ROM_FIXED) !== 0)
      throw new UpdateError(
        "UNSUPPORTED",
        "the image is encrypted, compressed, or not meant to run from its slot",
      );
    if (board !== undefined && (this.board === undefined || !isSame(this.board, board)))
      throw new UpdateError("WRONG_BOARD", "the image was not built for this board");
    if (layout !== undefined && this.layout !== undefined && !isSame(this.layout, layout))
      throw new UpdateError("WRONG_BOARD", "the image was built for another layout of the flash");
    if (this.securityCounter < leastSecurityCounter) {
      const counters = `${this.securityCounter}, but the least is ${leastSecurityCounter}`;
      throw new UpdateError("TOO_OLD", `the image's security counter is ${counters}`);
    }
  }

  #read(address: number, length: number): Uint8Array {
    if (address + length <= this.#limit) return this.#source.read(address, length);
    throw new UpdateError("CUT_SHORT", `the image is cut short, at ${this.#limit} bytes`);
  }

  /** Gives where the list ends. */
  #readTlvs(start: number, magic: number): number {
    const head = this.#read(start, TLV_HEAD_BYTES);
    const end = start + getUint16(head, 2);
    if (getUint16(head, 0) !== magic) throw malformed("its TLVs are missing");
    let at = start + TLV_HEAD_BYTES;
    while (at < end) {
      const tlv = this.#read(at, TLV_HEAD_BYTES);
      const length = getUint16(tlv, 2);
      at += TLV_HEAD_BYTES + length;
      const value = this.#read(at - Math.min(length, LONGEST_VALUE), Math.min(length, LONGEST_VALUE));
      if (length <= LONGEST_VALUE) this.#take(getUint16(tlv, 0), value, magic === PROTECTED_MAGIC);
    }
    if (at !== end) throw malformed("a TLV runs past the end of its list");
    return end;
  }

  #take(type: number, value: Uint8Array, isProtected: boolean): void {
    if (isProtected) {
      if (type === Tlv.securityCounter && value.length === 4) this.securityCounter = getUint32(value, 0);
      if (type === Tlv.board) this.board = value;
      if (type === Tlv.layout) this.layout = value;
      return;
    }
    if (type === Tlv.sha256) this.digest = value;
    if (type === Tlv.keyHash) this.keyHash = value;
    if (type === Tlv.signature) this.signature = value;
  }
}

/** Gives undefined where the action refuses an image. A device that fails says nothing of the image, so that is thrown. */
export function unlessRefused(action: () => Image): Image | undefined {
  try {
    return action();
  } catch (error) {
    if (error instanceof UpdateError && error.code !== "DEVICE_ERROR") return undefined;
    throw error;
  }
}

import { versionAt } from "../format.js";
import { Image, type Verifier } from "../image.js";

export interface ImageDescription {
  readonly version: string;
  readonly securityCounter: number;
  readonly board: string | undefined;
  readonly headerSize: number;
  readonly programSize: number;
  readonly size: number;
  /** In hex, as is `keyHash`. */
  readonly digest: string | undefined;
  readonly keyHash: string | undefined;
  readonly hasSignature: boolean;
}

function imageOf(bytes: Uint8Array): Image {
  return new Image({ read: (address, length) => bytes.subarray(address, address + length) }, bytes.length);
}

function textOf(bytes: Uint8Array | undefined, encoding: BufferEncoding): string | undefined {
  return bytes === undefined ? undefined : Buffer.from(bytes).toString(encoding);
}

/** What an image says of itself, whether or not that is true. */
export function describeImage(bytes: Uint8Array): ImageDescription {
  const { versionBytes, securityCounter, board, headerSize, programSize, size, digest, keyHash, signature } =
    imageOf(bytes);
  return {
    version: versionAt(versionBytes, 0),
    securityCounter,
    board: textOf(board, "utf8"),
    headerSize,
    programSize,
    size,
    digest: textOf(digest, "hex"),
    keyHash: textOf(keyHash, "hex"),
    hasSignature: signature !== undefined,
  };
}

/** Throws an `UpdateError` unless the key has signed it as it is. */
export function verifyImage(bytes: Uint8Array, verifier: Verifier): void {
  imageOf(bytes).verify({ verifier, leastSecurityCounter: 0 });
}

import { createHash, createPrivateKey, createPublicKey, createVerify, KeyObject } from "node:crypto";
import { invalid } from "../error.js";
import type { Verifier } from "../image.js";

/** In PEM or DER, as OpenSSL or imgtool saves it. */
export type Key = string | Uint8Array | KeyObject;

const DER_SEQUENCE = 0x30;

/** The attempts to read it, of which one may work. */
function readings(key: string | Uint8Array, passphrase: string | undefined): (() => KeyObject)[] {
  if (typeof key !== "string" && key[0] === DER_SEQUENCE) {
    const der = { key: Buffer.from(key), format: "der" } as const;
    return [
      () => createPrivateKey({ ...der, type: "pkcs8", passphrase: passphrase ?? "" }),
      () => createPrivateKey({ ...der, type: "sec1" }),
      () => createPublicKey({ ...der, type: "spki" }),
    ];
  }
  // PEM is ASCII, so this also reads UTF-16, and drops a byte-order mark.
  const text = typeof key === "string" ? key : Buffer.from(key).toString("latin1");
  const pem = text
    .replace(/[^\x20-\x7e\r\n]/g, "")
    .replace(/ *[\r\n]+ */g, "\n")
    .trimStart();
  if (pem.includes("ENCRYPTED") && passphrase === undefined)
    throw invalid("the key is encrypted, and needs its passphrase");
  return [() => createPrivateKey({ key: pem, passphrase: passphrase ?? "" }), () => createPublicKey(pem)];
}

function parse(key: Key, passphrase: string | undefined): KeyObject {
  if (key instanceof KeyObject) return key;
  for (const read of readings(key, passphrase)) {
    try {
      return read();
    } catch {
      // OpenSSL's own message names no cause.
    }
  }
  throw invalid(
    `the key is not in PEM or DER, or is damaged${passphrase === undefined ? "" : ", or has another passphrase"}`,
  );
}

/** Gives the key, public or private, if it is for P-256. */
export function readKey(key: Key, passphrase?: string): KeyObject {
  const parsed = parse(key, passphrase);
  const curve = parsed.asymmetricKeyDetails?.namedCurve;
  if (curve !== "prime256v1")
    throw invalid(`the key must be for ECDSA P-256, but is for ${curve ?? parsed.asymmetricKeyType}`);
  return parsed;
}

function publicPartOf(key: KeyObject): KeyObject {
  return key.type === "public" ? key : createPublicKey(key);
}

/** Its SubjectPublicKeyInfo in DER, with the curve by name and the point uncompressed, however the key was saved. */
export function publicKeyOf(key: KeyObject): Uint8Array {
  const numbers = publicPartOf(key).export({ format: "jwk" });
  return createPublicKey({ key: numbers, format: "jwk" }).export({ type: "spki", format: "der" });
}

export function hashOfKey(key: KeyObject): Uint8Array {
  return createHash("sha256").update(publicKeyOf(key)).digest();
}

/** Takes a public key, or a private one. */
export function createVerifier(key: Key, passphrase?: string): Verifier {
  const publicKey = publicPartOf(readKey(key, passphrase));
  let hash = createHash("sha256");
  let check = createVerify("sha256");
  return {
    keyHash: hashOfKey(publicKey),
    start() {
      hash = createHash("sha256");
      check = createVerify("sha256");
    },
    add(bytes) {
      hash.update(bytes);
      check.update(bytes);
    },
    finish: () => hash.digest(),
    isSignedBy: (signature) => check.verify(publicKey, signature),
  };
}

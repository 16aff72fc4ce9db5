import { foreign } from "@solder-os/foreign";

const DIGEST_BYTES = 32;
const KEY_BYTES = 91;
const POINT_BYTES = 64;

const c = foreign("solder-verifier.h", {
  VERIFIER_HASH_BYTES: { constant: "u32" },
  mbedtls_sha256_starts: { args: ["bytes", "i32"], returns: "i32" },
  mbedtls_sha256_update: { args: ["bytes", "const bytes", "usize"], returns: "i32" },
  mbedtls_sha256_finish: { args: ["bytes", "bytes"], returns: "i32" },
  verifier_is_signed: { args: ["const bytes", "const bytes", "const bytes", "u32"], returns: "bool" },
});

/** SHA-256 and ECDSA P-256 with one public key: a `Verifier` for `@solder-os/update`. It takes nothing of C's `malloc`. */
export class MbedTlsVerifier {
  readonly keyHash: Uint8Array;
  readonly #point: Uint8Array;
  readonly #hash = new Uint8Array(c.VERIFIER_HASH_BYTES);
  readonly #digest = new Uint8Array(DIGEST_BYTES);

  /** Takes the SubjectPublicKeyInfo in DER, as `openssl pkey -pubout -outform DER` writes it. */
  constructor(publicKey: Uint8Array) {
    if (publicKey.length !== KEY_BYTES)
      throw new RangeError("the public key must be for P-256, uncompressed and in DER, which takes 91 bytes");
    this.#point = publicKey.slice(KEY_BYTES - POINT_BYTES);
    this.start();
    this.add(publicKey);
    this.keyHash = this.finish();
  }

  start(): void {
    c.mbedtls_sha256_starts(this.#hash, 0);
  }

  add(bytes: Uint8Array): void {
    c.mbedtls_sha256_update(this.#hash, bytes, bytes.length);
  }

  finish(): Uint8Array {
    c.mbedtls_sha256_finish(this.#hash, this.#digest);
    return this.#digest.slice(0);
  }

  isSignedBy(signature: Uint8Array): boolean {
    return c.verifier_is_signed(this.#point, this.#digest, signature, signature.length);
  }
}

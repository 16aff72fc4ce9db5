// @needs mbedtls
import { createHash, generateKeyPairSync, sign, verify } from "node:crypto";
import fc from "fast-check";
import { expect, test } from "vitest";
import { MbedTlsVerifier } from "../src/verifier.js";

const { privateKey, publicKey } = generateKeyPairSync("ec", { namedCurve: "P-256" });
const der = publicKey.export({ type: "spki", format: "der" });
const verifier = new MbedTlsVerifier(der);
const sha256 = (bytes) => new Uint8Array(createHash("sha256").update(bytes).digest());

function check(parts, signature) {
  verifier.start();
  for (const part of parts) verifier.add(part);
  return [verifier.finish(), verifier.isSignedBy(signature)];
}

test("gives OpenSSL's digests, and takes its signatures", () => {
  expect(verifier.keyHash).toEqual(sha256(der));
  const property = fc.property(fc.array(fc.uint8Array({ maxLength: 200 })), (parts) => {
    const whole = Buffer.concat(parts);
    expect(check(parts, sign("sha256", whole, privateKey))).toEqual([sha256(whole), true]);
  });
  fc.assert(property, { seed: 23, numRuns: 50 });
});

test("takes a signature whose numbers are short", () => {
  const message = Buffer.from("lamp");
  const isShort = (der) => der[3] < 32 || der[der[3] + 5] < 32;
  let signature = sign("sha256", message, privateKey);
  while (!isShort(signature)) signature = sign("sha256", message, privateKey);
  expect(check([message], signature)[1]).toBe(true);
});

test("refuses what OpenSSL refuses of a changed or cut signature, and another key's", () => {
  const message = Buffer.from("lamp");
  const good = sign("sha256", message, privateKey);
  const property = fc.property(
    fc.nat(69),
    fc.integer({ min: 1, max: 255 }),
    fc.nat(150),
    (at, bits, length) => {
      const spoilt = good.map((byte, index) => (index === at ? byte ^ bits : byte)).subarray(0, length);
      expect(check([message], spoilt)[1]).toBe(verify("sha256", message, publicKey, spoilt));
    },
  );
  fc.assert(property, { seed: 23, numRuns: 200 });
  const other = generateKeyPairSync("ec", { namedCurve: "P-256" }).privateKey;
  const zeros = Uint8Array.of(0x30, 6, 2, 1, 0, 2, 1, 0);
  expect([sign("sha256", message, other), zeros].map((signature) => check([message], signature)[1])).toEqual([
    false,
    false,
  ]);
});

test("refuses a key of another form", () => {
  expect(() => new MbedTlsVerifier(der.subarray(26))).toThrow("91 bytes");
});

// Keys, and the digests of keys and certificates.
import { badArgument, malformed } from "../error.js";
import type { Codec } from "./codec.js";
import type { DnskeyData, DsData, SshfpData, TlsaData } from "./data.js";
import { base64, hex } from "./zone-text.js";

export const dnskey: Codec<DnskeyData> = {
  read: (reader) => ({
    flags: reader.uint16(),
    protocol: reader.uint8(),
    algorithm: reader.uint8(),
    publicKey: reader.rest(),
  }),
  write(writer, data) {
    writer.uint16("flags", data.flags);
    writer.uint8("protocol", data.protocol);
    writer.uint8("algorithm", data.algorithm);
    writer.bytes("publicKey", data.publicKey);
  },
  format: ({ flags, protocol, algorithm, publicKey }) =>
    `${flags} ${protocol} ${algorithm} ${base64(publicKey)}`,
};

/** Types 1 to 4 are SHA-1, SHA-256, GOST R 34.11-94 and SHA-384. */
function digestFault({ digestType, digest }: DsData): string | undefined {
  if (digestType === 0) return "the digest type 0 is reserved";
  const length = digestType <= 4 ? [20, 32, 32, 48][digestType - 1] : digest.length;
  if (digest.length === length) return undefined;
  return `a digest of type ${digestType} has ${length} bytes, but this has ${digest.length}`;
}

export const ds: Codec<DsData> = {
  read(reader) {
    const start = reader.offset;
    const data = {
      keyTag: reader.uint16(),
      algorithm: reader.uint8(),
      digestType: reader.uint8(),
      digest: reader.rest(),
    };
    const fault = digestFault(data);
    if (fault !== undefined) throw malformed(fault, start);
    return data;
  },
  write(writer, data) {
    writer.uint16("keyTag", data.keyTag);
    writer.uint8("algorithm", data.algorithm);
    writer.uint8("digestType", data.digestType);
    writer.bytes("digest", data.digest);
    const fault = digestFault(data);
    if (fault !== undefined) throw badArgument(fault);
  },
  format: ({ keyTag, algorithm, digestType, digest }) =>
    `${keyTag} ${algorithm} ${digestType} ${hex(digest)}`,
};

export const sshfp: Codec<SshfpData> = {
  read: (reader) => ({
    algorithm: reader.uint8(),
    fingerprintType: reader.uint8(),
    fingerprint: reader.rest(),
  }),
  write(writer, data) {
    writer.uint8("algorithm", data.algorithm);
    writer.uint8("fingerprintType", data.fingerprintType);
    writer.bytes("fingerprint", data.fingerprint);
  },
  format: ({ algorithm, fingerprintType, fingerprint }) =>
    `${algorithm} ${fingerprintType} ${hex(fingerprint)}`,
};

export const tlsa: Codec<TlsaData> = {
  read: (reader) => ({
    usage: reader.uint8(),
    selector: reader.uint8(),
    matchingType: reader.uint8(),
    certificate: reader.rest(),
  }),
  write(writer, data) {
    writer.uint8("usage", data.usage);
    writer.uint8("selector", data.selector);
    writer.uint8("matchingType", data.matchingType);
    writer.bytes("certificate", data.certificate);
  },
  format: ({ usage, selector, matchingType, certificate }) =>
    `${usage} ${selector} ${matchingType} ${hex(certificate)}`,
};

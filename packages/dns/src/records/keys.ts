// Keys, and the digests of keys and certificates.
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

export const ds: Codec<DsData> = {
  read: (reader) => ({
    keyTag: reader.uint16(),
    algorithm: reader.uint8(),
    digestType: reader.uint8(),
    digest: reader.rest(),
  }),
  write(writer, data) {
    writer.uint16("keyTag", data.keyTag);
    writer.uint8("algorithm", data.algorithm);
    writer.uint8("digestType", data.digestType);
    writer.bytes("digest", data.digest);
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

import { createHash, sign } from "node:crypto";
import { invalid } from "../error.js";
import {
  HEADER_BYTES,
  Header,
  IMAGE_MAGIC,
  LONGEST_VALUE,
  PROTECTED_MAGIC,
  TLV_HEAD_BYTES,
  Tlv,
  UNPROTECTED_MAGIC,
  VERSION_BYTES,
} from "../format.js";
import { hashOfKey, type Key, readKey } from "./keys.js";

export interface SignOptions {
  readonly key: Key;
  readonly passphrase?: string;
  /** Up to "255.255.65535+4294967295". The later parts may be left out. */
  readonly version: string;
  /** A device refuses an image with a lower one than it has confirmed. */
  readonly securityCounter?: number;
  /** Up to 128 bytes. */
  readonly board?: string;
  /** Up to 128 bytes that stand for the places of the areas. A device that has others refuses the image. */
  readonly layout?: Uint8Array;
  /** The room before the program, whose vector table must be aligned. Defaults to 512. */
  readonly headerSize?: number;
}

function checkInteger(name: string, value: number, least: number, most: number): number {
  if (Number.isInteger(value) && value >= least && value <= most) return value;
  throw invalid(`${name} must be an integer from ${least} to ${most}, but is ${value}`);
}

function encodeVersion(version: string): Buffer {
  const match = /^(\d+)(?:\.(\d+)(?:\.(\d+)(?:\+(\d+))?)?)?$/.exec(version);
  if (match === null)
    throw invalid(`a version has the form 1.2.3 or 1.2.3+4, but is ${JSON.stringify(version)}`);
  const [major, minor, revision, build] = match.slice(1).map((part) => Number(part ?? 0));
  const bytes = Buffer.alloc(VERSION_BYTES);
  bytes[0] = checkInteger("the major version", major, 0, 0xff);
  bytes[1] = checkInteger("the minor version", minor, 0, 0xff);
  bytes.writeUInt16LE(checkInteger("the revision", revision, 0, 0xffff), 2);
  bytes.writeUInt32LE(checkInteger("the build number", build, 0, 0xffff_ffff), 4);
  return bytes;
}

function withHead(type: number, value: Uint8Array, length: number = value.length): Buffer {
  const head = Buffer.alloc(TLV_HEAD_BYTES);
  head.writeUInt16LE(type, 0);
  head.writeUInt16LE(length, 2);
  return Buffer.concat([head, value]);
}

function listOf(magic: number, tlvs: readonly Uint8Array[]): Buffer {
  const all = Buffer.concat(tlvs);
  return tlvs.length === 0 ? all : withHead(magic, all, TLV_HEAD_BYTES + all.length);
}

function protectedTlvs({ securityCounter, board, layout }: SignOptions): Buffer {
  const tlvs: Buffer[] = [];
  if (securityCounter !== undefined) {
    const counter = Buffer.alloc(4);
    counter.writeUInt32LE(checkInteger("the security counter", securityCounter, 0, 0xffff_ffff));
    tlvs.push(withHead(Tlv.securityCounter, counter));
  }
  if (board !== undefined) {
    checkInteger("the length of the board's name", Buffer.byteLength(board), 1, LONGEST_VALUE);
    tlvs.push(withHead(Tlv.board, Buffer.from(board)));
  }
  if (layout !== undefined) {
    checkInteger("the length of the layout", layout.length, 1, LONGEST_VALUE);
    tlvs.push(withHead(Tlv.layout, layout));
  }
  return listOf(PROTECTED_MAGIC, tlvs);
}

/** Puts MCUboot's header before a raw program, and its signature after it. */
export function signImage(program: Uint8Array, options: SignOptions): Uint8Array {
  const key = readKey(options.key, options.passphrase);
  if (key.type !== "private") throw invalid("signing needs the private key, but this is a public one");
  if (program.length === 0) throw invalid("the program is empty");
  if (program.length >= 4 && Buffer.from(program.subarray(0, 4)).readUInt32LE() === IMAGE_MAGIC)
    throw invalid("the program has MCUboot's header already");
  const tlvs = protectedTlvs(options);
  const header = Buffer.alloc(
    checkInteger("the header's size", options.headerSize ?? 512, HEADER_BYTES, 0xffff),
    0xff,
  );
  header.fill(0, 0, HEADER_BYTES);
  header.writeUInt32LE(IMAGE_MAGIC, Header.magic);
  header.writeUInt16LE(header.length, Header.size);
  header.writeUInt16LE(tlvs.length, Header.protectedSize);
  header.writeUInt32LE(program.length, Header.programSize);
  header.set(encodeVersion(options.version), Header.version);
  const signed = Buffer.concat([header, program, tlvs]);
  const proof = [
    withHead(Tlv.sha256, createHash("sha256").update(signed).digest()),
    withHead(Tlv.keyHash, hashOfKey(key)),
    withHead(Tlv.signature, sign("sha256", signed, key)),
  ];
  return Buffer.concat([signed, listOf(UNPROTECTED_MAGIC, proof)]);
}

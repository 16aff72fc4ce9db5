import { read32, write32 } from "./bytes.js";

const MAPPED = 0xffff;

/** 255.255.255.255 */
export const IPV4_BROADCAST = -1;

/**
 * An address of either version, as four words that are overwritten in place. An IPv4 address is the last word, in the
 * mapped form of RFC 4291, section 2.5.5.2.
 */
export class IpAddress {
  word0 = 0;
  word1 = 0;
  word2 = 0;
  word3 = 0;

  get isIpv4(): boolean {
    return this.word2 === MAPPED && this.word0 === 0 && this.word1 === 0;
  }

  get isUnspecified(): boolean {
    return (this.word0 | this.word1 | this.word3) === 0 && (this.word2 === 0 || this.word2 === MAPPED);
  }

  get isMulticast(): boolean {
    return this.isIpv4 ? this.word3 >>> 28 === 0xe : this.word0 >>> 24 === 0xff;
  }

  set(word0: number, word1: number, word2: number, word3: number): this {
    this.word0 = word0 | 0;
    this.word1 = word1 | 0;
    this.word2 = word2 | 0;
    this.word3 = word3 | 0;
    return this;
  }

  setIpv4(address: number): this {
    return this.set(0, 0, MAPPED, address);
  }

  copy(other: IpAddress): this {
    return this.set(other.word0, other.word1, other.word2, other.word3);
  }

  equals(other: IpAddress): boolean {
    return (
      this.word3 === other.word3 &&
      this.word2 === other.word2 &&
      this.word1 === other.word1 &&
      this.word0 === other.word0
    );
  }

  /** Reads 16 bytes. */
  read(bytes: Uint8Array, at: number): this {
    return this.set(read32(bytes, at), read32(bytes, at + 4), read32(bytes, at + 8), read32(bytes, at + 12));
  }

  write(bytes: Uint8Array, at: number): void {
    write32(bytes, at, this.word0);
    write32(bytes, at + 4, this.word1);
    write32(bytes, at + 8, this.word2);
    write32(bytes, at + 12, this.word3);
  }
}

/** Nothing may change it. */
export const ANY_ADDRESS = new IpAddress();

/** Whether a host can have it: it is not in 0/8 or 127/8, a group, or reserved (RFC 1122, section 3.2.1.3). */
export function isIpv4Host(address: number): boolean {
  const first = address >>> 24;
  return first !== 0 && first !== 127 && first < 224;
}

/** Whether it is neither the first nor the last address of a subnet that has more than two (RFC 3021). */
export function isHostIn(address: number, subnet: number, netmask: number): boolean {
  const isEdge = address === (subnet & netmask) || address === (subnet | ~netmask);
  return isIpv4Host(address) && !(isEdge && ~netmask > 1);
}

export function isNetmask(mask: number): boolean {
  return mask !== 0 && (~mask & (~mask + 1)) === 0;
}

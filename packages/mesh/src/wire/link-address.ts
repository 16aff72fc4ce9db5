import { type IpAddress, read32, write32 } from "@solder-os/netstack/link";

const SHORT_HIGH = 0xff;
const SHORT_LOW = 0xfe00 << 16;
const UNIVERSAL_BIT = 0x0200_0000;
export const BROADCAST = 0xffff;

/**
 * A short or long address of IEEE 802.15.4, which is overwritten in place. It is kept as the last 64 bits of the IPv6
 * addresses that are made from it (RFC 6282, section 3.2.2), so it also names a node of the mesh.
 */
export class LinkAddress {
  high = 0;
  low = 0;

  get isShort(): boolean {
    return this.high === SHORT_HIGH && (this.low & ~0xffff) === SHORT_LOW;
  }

  get isBroadcast(): boolean {
    return this.isShort && this.short === BROADCAST;
  }

  get short(): number {
    return this.low & 0xffff;
  }

  set(high: number, low: number): this {
    this.high = high | 0;
    this.low = low | 0;
    return this;
  }

  setShort(address: number): this {
    return this.set(SHORT_HIGH, SHORT_LOW | address);
  }

  copy(other: LinkAddress): this {
    return this.set(other.high, other.low);
  }

  equals(other: LinkAddress): boolean {
    return this.low === other.low && this.high === other.high;
  }

  takeFrom(address: IpAddress): this {
    return this.set(address.word2, address.word3);
  }

  isIn(address: IpAddress): boolean {
    return this.low === address.word3 && this.high === address.word2;
  }

  /** Makes the last half of an IPv6 address. */
  putIn(address: IpAddress, word0: number, word1: number): IpAddress {
    return address.set(word0, word1, this.high, this.low);
  }

  readEui64(bytes: Uint8Array, at: number): this {
    return this.set(read32(bytes, at) ^ UNIVERSAL_BIT, read32(bytes, at + 4));
  }

  writeEui64(bytes: Uint8Array, at: number): void {
    write32(bytes, at, this.high ^ UNIVERSAL_BIT);
    write32(bytes, at + 4, this.low);
  }
}

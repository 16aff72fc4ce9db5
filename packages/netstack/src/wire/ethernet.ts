// Ethernet II frames (RFC 894).
import type { IpAddress } from "./address.js";
import { read16, read32, write16, write32 } from "./bytes.js";

export const MAC_LENGTH = 6;
export const MTU = 1500;
export const Ethernet = { destination: 0, source: 6, type: 12, headerLength: 14 } as const;
export const EtherType = { ipv4: 0x0800, arp: 0x0806, ipv6: 0x86dd } as const;

/** A MAC address in two words. It starts as a group's, which is no host's. */
export class Mac {
  #high = 0xffff;
  #low = 0;

  get isHost(): boolean {
    return (this.#high & 0x100) === 0;
  }

  clear(): void {
    this.#high = 0xffff;
  }

  copy(other: Mac): void {
    this.#high = other.#high;
    this.#low = other.#low;
  }

  read(bytes: Uint8Array, at: number): void {
    this.#high = read16(bytes, at);
    this.#low = read32(bytes, at + 2);
  }

  write(bytes: Uint8Array, at: number): void {
    write16(bytes, at, this.#high);
    write32(bytes, at + 2, this.#low);
  }
}

export function writeBroadcastMac(frame: Uint8Array): void {
  write16(frame, 0, -1);
  write32(frame, 2, -1);
}

/** RFC 1112, section 6.4, and RFC 2464, section 7. */
export function writeGroupMac(frame: Uint8Array, group: IpAddress): void {
  write16(frame, 0, group.isIpv4 ? 0x0100 : 0x3333);
  write32(frame, 2, group.isIpv4 ? 0x5e00_0000 | (group.word3 & 0x7f_ffff) : group.word3);
}

export function formatMac(mac: Uint8Array): string {
  const digits = "0123456789abcdef";
  let text = "";
  for (const byte of mac) text += `:${digits[byte >> 4]}${digits[byte & 15]}`;
  return text.slice(1);
}

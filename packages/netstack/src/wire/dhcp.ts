// DHCP messages (RFC 2131, section 2) and their options (RFC 2132).
import { areSameBytes, copyBytes, read8, read32, write8, write16, write32 } from "./bytes.js";
import { MAC_LENGTH } from "./ethernet.js";

export const DhcpPort = { server: 67, client: 68 } as const;
export const DhcpType = { discover: 1, offer: 2, request: 3, decline: 4, ack: 5, nak: 6 } as const;

const Field = {
  id: 4,
  flags: 10,
  clientAddress: 12,
  yourAddress: 16,
  clientMac: 28,
  serverName: 44,
  file: 108,
  cookie: 236,
  options: 240,
} as const;

const Option = {
  pad: 0,
  netmask: 1,
  router: 3,
  dnsServers: 6,
  hostname: 12,
  requestedAddress: 50,
  leaseTime: 51,
  overload: 52,
  type: 53,
  server: 54,
  parameters: 55,
  renewalTime: 58,
  rebindingTime: 59,
  end: 255,
} as const;

const BOOT_REPLY = 2;
const BOOT_REQUEST_ON_ETHERNET = 0x0101_0600;
const COOKIE = 0x6382_5363;
const BROADCAST_FLAG = 0x8000;
const Overload = { file: 1, serverName: 2 } as const;
const PARAMETERS =
  (Option.netmask << 24) | (Option.router << 16) | (Option.dnsServers << 8) | Option.leaseTime;
/** Relays may drop what is shorter (RFC 1542, section 2.1). */
const SHORTEST_MESSAGE = 300;

/** What a server sent. What it left out is 0, and a time of 2 ** 31 seconds or more is negative. */
export class DhcpReply {
  id = 0;
  type = 0;
  address = 0;
  server = 0;
  netmask = 0;
  router = 0;
  firstDnsServer = 0;
  secondDnsServer = 0;
  leaseSeconds = 0;
  renewalSeconds = 0;
  rebindingSeconds = 0;
  isForUs = false;
  #overload = 0;

  /** Gives false if it is malformed. */
  read(packet: Uint8Array, start: number, length: number, mac: Uint8Array): boolean {
    if (length < Field.options || read32(packet, start + Field.cookie) !== COOKIE) return false;
    this.isForUs = read8(packet, start) === BOOT_REPLY && areSameBytes(packet, start + Field.clientMac, mac);
    this.id = read32(packet, start + Field.id);
    this.address = read32(packet, start + Field.yourAddress);
    this.type = this.server = this.netmask = this.router = this.firstDnsServer = this.secondDnsServer = 0;
    this.leaseSeconds = this.renewalSeconds = this.rebindingSeconds = this.#overload = 0;
    if (!this.#readOptions(packet, start + Field.options, start + length)) return false;
    const overload = this.#overload;
    if (overload & Overload.file && !this.#readOptions(packet, start + Field.file, start + Field.cookie))
      return false;
    return (
      !(overload & Overload.serverName) ||
      this.#readOptions(packet, start + Field.serverName, start + Field.file)
    );
  }

  #readOptions(packet: Uint8Array, start: number, end: number): boolean {
    for (let at = start | 0; at < end; ) {
      const code = read8(packet, at);
      if (code === Option.end) break;
      const size = code === Option.pad ? 1 : read8(packet, at + 1) + 2;
      if (at + size > end) return false;
      this.#readOption(packet, code, at + 2, size - 2);
      at = (at + size) | 0;
    }
    return true;
  }

  #readOption(packet: Uint8Array, code: number, at: number, length: number): void {
    if (length === 1 && code === Option.type) this.type = read8(packet, at);
    if (length === 1 && code === Option.overload) this.#overload = read8(packet, at);
    if (length < 4) return;
    const word = read32(packet, at);
    if (code === Option.server) this.server = word;
    if (code === Option.netmask) this.netmask = word;
    if (code === Option.router) this.router = word;
    if (code === Option.leaseTime) this.leaseSeconds = word;
    if (code === Option.renewalTime) this.renewalSeconds = word;
    if (code === Option.rebindingTime) this.rebindingSeconds = word;
    if (code === Option.dnsServers) this.firstDnsServer = word;
    if (code === Option.dnsServers && length >= 8) this.secondDnsServer = read32(packet, at + 4);
  }
}

function writeWordOption(packet: Uint8Array, at: number, code: number, word: number): number {
  if (word === 0) return at;
  write16(packet, at, (code << 8) | 4);
  write32(packet, at + 2, word);
  return (at + 6) | 0;
}

/** What a client sends. An address of 0 is left out. */
export class DhcpRequest {
  id = 0;
  type = 0;
  clientAddress = 0;
  requestedAddress = 0;
  server = 0;

  /** Gives its length. */
  write(packet: Uint8Array, start: number, mac: Uint8Array, hostname: string): number {
    packet.fill(0, start, start + SHORTEST_MESSAGE);
    write32(packet, start, BOOT_REQUEST_ON_ETHERNET);
    write32(packet, start + Field.id, this.id);
    write16(packet, start + Field.flags, this.clientAddress === 0 ? BROADCAST_FLAG : 0);
    write32(packet, start + Field.clientAddress, this.clientAddress);
    copyBytes(packet, start + Field.clientMac, mac, 0, MAC_LENGTH);
    write32(packet, start + Field.cookie, COOKIE);
    write32(packet, start + Field.options, (Option.type << 24) | (1 << 16) | (this.type << 8));
    let at = writeWordOption(
      packet,
      (start + Field.options + 3) | 0,
      Option.requestedAddress,
      this.requestedAddress,
    );
    at = writeWordOption(packet, at, Option.server, this.server);
    if (this.type !== DhcpType.decline) {
      at = writeWordOption(packet, at, Option.parameters, PARAMETERS);
      if (hostname !== "") at = writeHostname(packet, at, hostname);
    }
    write8(packet, at, Option.end);
    return Math.max((at + 1 - start) | 0, SHORTEST_MESSAGE);
  }
}

function writeHostname(packet: Uint8Array, at: number, hostname: string): number {
  write16(packet, at, (Option.hostname << 8) | hostname.length);
  for (let index = 0; index < hostname.length; index++)
    write8(packet, at + 2 + index, hostname.charCodeAt(index));
  return (at + 2 + hostname.length) | 0;
}

// The packets of SNTP, RFC 4330, section 4.

export const PACKET_BYTES = 48;
export const NONCE_BYTES = 8;

const VERSION = 4;
const Mode = { client: 3, server: 4 } as const;
const Offset = { stratum: 1, reference: 12, originate: 24, receive: 32, transmit: 40 } as const;
const NOT_SYNCHRONIZED = 3;
const LAST_STRATUM = 15;
const SECONDS_FROM_1900_TO_1970 = 2_208_988_800;
const ERA_SECONDS = 2 ** 32;

/** When the server got the request and answered it, in milliseconds since 1970. */
export interface ServerTimes {
  readonly receivedMs: number;
  readonly sentMs: number;
}

/** The server sends a request's time back, so random bytes in its place show which reply is ours. */
export function encodeRequest(nonce: Uint8Array): Uint8Array {
  const packet = new Uint8Array(PACKET_BYTES);
  packet[0] = (VERSION << 3) | Mode.client;
  packet.set(nonce, Offset.transmit);
  return packet;
}

/** The seconds wrap in 2036. Section 3 takes those with a top bit of 0 to lie after that. */
function millisecondsAt(view: DataView, offset: number): number {
  const seconds = view.getUint32(offset);
  const era = seconds < ERA_SECONDS / 2 ? ERA_SECONDS : 0;
  return (seconds + era - SECONDS_FROM_1900_TO_1970) * 1000 + ((view.getUint16(offset + 4) * 1000) >> 16);
}

/** Gives the times, or why the server has none, or undefined for what does not answer our request. */
export function decodeReply(packet: Uint8Array, nonce: Uint8Array): ServerTimes | string | undefined {
  if (packet.length < PACKET_BYTES || (packet[0] & 7) !== Mode.server) return undefined;
  if (!nonce.every((byte, index) => byte === packet[Offset.originate + index])) return undefined;
  const view = new DataView(packet.buffer, packet.byteOffset, PACKET_BYTES);
  const stratum = packet[Offset.stratum];
  // A kiss-o'-death has a code in letters. RATE, RSTR and DENY are those that refuse a client.
  const letter = packet[Offset.reference];
  if (stratum === 0 && (letter === 0x52 || letter === 0x44)) return "refuses us, or asks for fewer requests";
  const hasTime = view.getUint32(Offset.transmit) !== 0 || view.getUint32(Offset.transmit + 4) !== 0;
  if (packet[0] >> 6 === NOT_SYNCHRONIZED || stratum === 0 || stratum > LAST_STRATUM || !hasTime)
    return "does not know the time";
  return { receivedMs: millisecondsAt(view, Offset.receive), sentMs: millisecondsAt(view, Offset.transmit) };
}

/** A short command APDU of ISO/IEC 7816-4. `data` is valid until the reply is given. */
export interface Command {
  readonly cla: number;
  readonly ins: number;
  readonly p1: number;
  readonly p2: number;
  readonly data: Uint8Array;
  /** The most bytes that the reply may have, from 1 to 256. Undefined if the command expects none. */
  readonly le: number | undefined;
}

export interface Reply {
  readonly status: number;
  /** At most 256 bytes. */
  readonly data?: Uint8Array;
}

export interface Iso7816Application {
  /** The 5 to 16 bytes by which an initiator selects it. */
  readonly aid: Uint8Array;
  /** May give the data of the reply, such as file control information. */
  onSelect?(): Uint8Array | undefined;
  /** While a promise is pending, the initiator is asked to wait. */
  onCommand(command: Command): Reply | Promise<Reply>;
  /** Another application was selected, or the initiator has gone. */
  onDeselect?(): void;
}

export const StatusWord = {
  ok: 0x9000,
  wrongLength: 0x6700,
  notAllowed: 0x6982,
  noCurrentFile: 0x6986,
  wrongData: 0x6a80,
  notFound: 0x6a82,
  noSpace: 0x6a84,
  wrongParameters: 0x6a86,
  wrongOffset: 0x6b00,
  unknownInstruction: 0x6d00,
  unknownClass: 0x6e00,
  failed: 0x6f00,
} as const;

export const SELECT = 0xa4;
export const READ_BINARY = 0xb0;
export const UPDATE_BINARY = 0xd6;
/** P1 of SELECT. */
export const BY_FILE_ID = 0x00;
export const BY_NAME = 0x04;

export const MAX_COMMAND = 4 + 1 + 255 + 1;
export const MAX_REPLY_DATA = 256;

/** Undefined if the lengths do not add up. */
export function parseCommand(bytes: Uint8Array): Command | undefined {
  if (bytes.length < 4) return undefined;
  const hasData = bytes.length > 5;
  const end = hasData ? 5 + bytes[4] : 4;
  if ((hasData && bytes[4] === 0) || (bytes.length !== end && bytes.length !== end + 1)) return undefined;
  const le = bytes.length > end ? bytes[end] || MAX_REPLY_DATA : undefined;
  return { cla: bytes[0], ins: bytes[1], p1: bytes[2], p2: bytes[3], data: bytes.subarray(5, end), le };
}

export function wordAt(bytes: Uint8Array, offset: number): number {
  return (bytes[offset] << 8) | bytes[offset + 1];
}

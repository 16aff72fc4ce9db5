import { checkBytes } from "./error.js";

/** Text is sent as UTF-8. The parts of a list are gathered into one message. */
export type Payload = Uint8Array | string | readonly (Uint8Array | string)[];

/** What comes is scattered over a list, each buffer being filled before the next. */
export type Buffers = Uint8Array | readonly Uint8Array[];

function totalOf(parts: readonly Uint8Array[]): number {
  let total = 0;
  for (const part of parts) total += part.length;
  return total;
}

function bytesOfPart(data: Uint8Array | string): Uint8Array {
  return typeof data === "string"
    ? new TextEncoder().encode(data)
    : checkBytes("data that is not text", data);
}

export function bytesOf(data: Payload): Uint8Array {
  if (!Array.isArray(data)) return bytesOfPart(data as Uint8Array | string);
  const parts = data.map(bytesOfPart);
  const whole = new Uint8Array(totalOf(parts));
  let at = 0;
  for (const part of parts) {
    whole.set(part, at);
    at += part.length;
  }
  return whole;
}

/** The one buffer for a port to fill. */
export function spaceFor(buffers: Buffers): Uint8Array {
  if (!Array.isArray(buffers)) return checkBytes("the buffer", buffers as Uint8Array);
  return new Uint8Array(totalOf(buffers.map((buffer) => checkBytes("each buffer", buffer))));
}

export function scatter(space: Uint8Array, length: number, buffers: Buffers): void {
  if (!Array.isArray(buffers)) return;
  let at = 0;
  for (const buffer of buffers) {
    buffer.set(space.subarray(at, Math.min(at + buffer.length, length)));
    at += buffer.length;
  }
}

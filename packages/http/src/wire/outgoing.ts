import type { HttpBody, HttpMessage } from "../body.js";
import { invalid } from "../error.js";
import { parseCount } from "../syntax.js";
import type { Framing } from "./incoming-body.js";
import { PART_BYTES, type Wire } from "./wire.js";

/** They say how this connection is used, so they are never the app's, nor those of a message that it passes on. */
const OWN_HEADERS = ["connection", "content-length", "transfer-encoding", "keep-alive"];

/** A body that comes in parts has a length only if the app gave one. So may the answer to a HEAD, with no body. */
export function lengthOf({ body, headers }: HttpMessage, answersHead = false): number | undefined {
  const known = body.whole?.length;
  const given = headers.get("content-length");
  if (given === null || (known !== undefined && !(answersHead && known === 0))) return known;
  const length = parseCount(given, 10);
  if (length < 0) throw invalid("content-length must be a number");
  return length;
}

export interface Head {
  readonly firstLine: string;
  /** Undefined if the message can have no body. */
  readonly framing: Framing | undefined;
  readonly connection: "close" | "keep-alive" | undefined;
}

function headText({ firstLine, framing, connection }: Head, { headers }: HttpMessage): string {
  let text = `${firstLine}\r\n`;
  for (const pair of headers) if (!OWN_HEADERS.includes(pair[0])) text += `${pair[0]}: ${pair[1]}\r\n`;
  if (framing === "chunked") text += "transfer-encoding: chunked\r\n";
  if (typeof framing === "number") text += `content-length: ${framing}\r\n`;
  if (connection !== undefined) text += `connection: ${connection}\r\n`;
  return `${text}\r\n`;
}

/** Short pieces go out together, or each would wait for the last to be acknowledged. */
async function writeAround(wire: Wire, before: string, bytes: Uint8Array, after: string): Promise<void> {
  const encoder = new TextEncoder();
  const start = encoder.encode(before);
  const end = encoder.encode(after);
  const joinedLength = Math.min(bytes.length, PART_BYTES);
  const isShort = joinedLength === bytes.length;
  const joined = new Uint8Array(start.length + joinedLength + (isShort ? end.length : 0));
  joined.set(start);
  joined.set(bytes.subarray(0, joinedLength), start.length);
  if (isShort) joined.set(end, start.length + joinedLength);
  await wire.write(joined);
  if (isShort) return;
  await wire.write(bytes.subarray(joinedLength));
  await wire.write(end);
}

async function writeParts(wire: Wire, body: HttpBody, framing: Framing | undefined): Promise<void> {
  const isChunked = framing === "chunked";
  let written = 0;
  for (let part = await wire.pull(body); part !== undefined; part = await wire.pull(body)) {
    written += part.length;
    if (typeof framing === "number" && written > framing) break;
    if (!isChunked) await wire.write(part);
    else if (part.length > 0) await writeAround(wire, `${part.length.toString(16)}\r\n`, part, "\r\n");
  }
  if (typeof framing === "number" && written !== framing) {
    body.fault = invalid("the body does not have its content-length");
    throw body.fault;
  }
  if (isChunked) await wire.write(new TextEncoder().encode("0\r\n\r\n"));
}

/** After a failure, the connection must be closed, which tells the peer that the message is not whole. */
export async function writeMessage(
  wire: Wire,
  head: Head,
  message: HttpMessage,
  sendsBody: boolean,
): Promise<void> {
  const { body } = message;
  try {
    const whole = sendsBody ? body.whole : undefined;
    await writeAround(wire, headText(head, message), whole ?? new Uint8Array(0), "");
    if (sendsBody && whole === undefined) await writeParts(wire, body, head.framing);
  } finally {
    if (body.whole === undefined) body.cancel();
  }
}

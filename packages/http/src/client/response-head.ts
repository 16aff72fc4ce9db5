// RFC 9112, sections 4 and 6.3.
import { malformed } from "../error.js";
import type { HttpHeaders } from "../headers.js";
import { listHas, parseCount } from "../syntax.js";
import { type Framing, framingOf } from "../wire/incoming-body.js";
import type { Wire } from "../wire/wire.js";

export interface ResponseHead {
  readonly status: number;
  readonly statusText: string;
  readonly headers: HttpHeaders;
  readonly framing: Framing;
  readonly keepsAlive: boolean;
}

const MOST_INTERIM = 16;

/** Passes over any response of 1xx. */
export async function readResponseHead(wire: Wire, method: string): Promise<ResponseHead> {
  for (let count = 0; count < MOST_INTERIM; count++) {
    const line = await wire.readLine(400);
    const isOld = line.startsWith("HTTP/1.0 ");
    const status = parseCount(line.slice(9, 12), 10);
    if (!(isOld || line.startsWith("HTTP/1.1 ")) || status < 100 || (line[12] ?? " ") !== " ")
      throw malformed("the server's first line is not HTTP/1.1 and a status");
    const headers = await wire.readHeaders();
    if (status < 200) continue;
    const hasBody = method !== "HEAD" && status !== 204 && status !== 304;
    const framing = hasBody ? (framingOf(headers) ?? "until-closed") : 0;
    const keepsAlive = !isOld && framing !== "until-closed" && !listHas(headers.get("connection"), "close");
    return { status, statusText: line.slice(13), headers, framing, keepsAlive };
  }
  throw malformed("the server sent nothing but responses of 1xx");
}

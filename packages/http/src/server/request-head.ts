// RFC 9112, section 3.
import { HttpError, malformed } from "../error.js";
import type { HttpHeaders } from "../headers.js";
import { isToken, listHas, lowerCase } from "../syntax.js";
import { type Framing, framingOf } from "../wire/incoming-body.js";
import type { Wire } from "../wire/wire.js";

export interface RequestHead {
  readonly method: string;
  readonly url: string;
  readonly headers: HttpHeaders;
  readonly framing: Framing;
  /** HTTP/1.0 has no chunks. */
  readonly isOld: boolean;
  readonly keepsAlive: boolean;
  readonly expectsContinue: boolean;
}

/** A proxy's form, "http://host/path", names the host in place of the header. */
function pathOf(target: string, headers: HttpHeaders): string {
  if (target[0] === "/" || target === "*") return target;
  const start = target.indexOf("://") + 3;
  const scheme = lowerCase(target.slice(0, start));
  if (scheme !== "http://" && scheme !== "https://") throw malformed("the target is not a path");
  let end = start;
  while (end < target.length && target[end] !== "/" && target[end] !== "?") end++;
  headers.set("host", target.slice(start, end));
  return target[end] === "/" ? target.slice(end) : `/${target.slice(end)}`;
}

export async function readRequestHead(wire: Wire): Promise<RequestHead> {
  wire.startLines(wire.limits.headTimeoutMs);
  // Some clients send an empty line after a body.
  const words = ((await wire.readLine(414)) || (await wire.readLine(414))).split(" ");
  const [method, target = "", version = ""] = words;
  if (words.length !== 3 || !isToken(method) || target.includes("\t") || !version.startsWith("HTTP/"))
    throw malformed("the first line is not a method, a target and a version");
  const isOld = version === "HTTP/1.0";
  if (!isOld && version !== "HTTP/1.1")
    throw new HttpError("UNSUPPORTED", "the version is neither 1.1 nor 1.0", 505);

  const headers = await wire.readHeaders();
  const hosts = headers.getAll("host").length;
  if (hosts > 1 || (hosts === 0 && !isOld)) throw malformed("there must be one Host");
  const framing = framingOf(headers) ?? 0;
  if (isOld && framing === "chunked") throw malformed("HTTP/1.0 has no Transfer-Encoding");
  const expectation = isOld ? null : headers.get("expect");
  if (expectation !== null && lowerCase(expectation) !== "100-continue")
    throw new HttpError("UNSUPPORTED", "the only expectation is 100-continue", 417);
  const connection = headers.get("connection");
  const keepsAlive = !listHas(connection, "close") && (!isOld || listHas(connection, "keep-alive"));
  return {
    method,
    url: pathOf(target, headers),
    headers,
    framing,
    isOld,
    keepsAlive,
    expectsContinue: expectation !== null,
  };
}

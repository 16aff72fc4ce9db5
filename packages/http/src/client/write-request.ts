import { HttpMessage } from "../body.js";
import { HttpError } from "../error.js";
import type { HttpRequest } from "../request.js";
import { listHas } from "../syntax.js";
import { lengthOf, writeMessage } from "../wire/outgoing.js";
import type { Wire } from "../wire/wire.js";

/** Gives false if the connection was lost meanwhile. A server that refuses a body may have answered before that. */
export async function writeRequest(wire: Wire, request: HttpRequest, url: URL): Promise<boolean> {
  const { method, headers, body } = request;
  const length = lengthOf(request);
  const hasBody = length !== 0 || method === "POST" || method === "PUT" || method === "PATCH";
  const message = new HttpMessage(body, headers.has("host") ? [] : [["host", url.host]]);
  for (const pair of headers) message.headers.append(pair[0], pair[1]);
  if (!headers.has("accept-encoding")) message.headers.set("accept-encoding", "identity");
  const firstLine = `${method} ${url.pathname}${url.search} HTTP/1.1`;
  const connection = listHas(headers.get("connection"), "close") ? "close" : undefined;
  try {
    await writeMessage(
      wire,
      { firstLine, framing: hasBody ? (length ?? "chunked") : undefined, connection },
      message,
      true,
    );
    return true;
  } catch (error) {
    if (error === body.fault || error instanceof HttpError || wire.signal?.aborted) throw error;
    return false;
  }
}

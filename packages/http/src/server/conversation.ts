import { HttpBody } from "../body.js";
import { HttpError, invalid } from "../error.js";
import { HttpRequest } from "../request.js";
import { HttpResponse } from "../response.js";
import { listHas } from "../syntax.js";
import { type Framing, IncomingBody } from "../wire/incoming-body.js";
import { lengthOf, writeMessage } from "../wire/outgoing.js";
import { PART_BYTES, type Wire } from "../wire/wire.js";
import { type RequestHead, readRequestHead } from "./request-head.js";

export type Handler = (request: HttpRequest) => HttpResponse | Promise<HttpResponse>;

export interface ServerRules {
  readonly handler: Handler;
  readonly maximumBodyBytes: number;
  readonly idleTimeoutMs: number;
  readonly requestsPerConnection: number;
  readonly onError: (error: unknown) => void;
}

/** Closing with bytes unread makes TCP reset the connection, and the client may then lose our answer. */
const LINGER_MS = 1000;

function complaint({ status, message }: HttpError): HttpResponse {
  return new HttpResponse(`${message}\n`, { status });
}

/** The requests of one connection, in turn. */
export class Conversation {
  readonly #wire: Wire;
  readonly #rules: ServerRules;
  #mayHaveUnread = false;

  constructor(wire: Wire, rules: ServerRules) {
    this.#wire = wire;
    this.#rules = rules;
  }

  /** It rejects if the connection fails. */
  async run(): Promise<void> {
    const wire = this.#wire;
    const { requestsPerConnection, idleTimeoutMs } = this.#rules;
    for (let count = 1, goesOn = true; goesOn; count++) {
      if ((await wire.listen(idleTimeoutMs)) !== "data") return;
      goesOn = await this.#answerOne(count < requestsPerConnection);
    }
    wire.shutdown();
    if (!this.#mayHaveUnread) return;
    const { clock } = wire.limits;
    const endUs = clock.nowUs() + LINGER_MS * 1000;
    while (clock.nowUs() < endUs && (await wire.listen(LINGER_MS)) === "data") await wire.read(PART_BYTES);
  }

  /** Gives whether another request may follow. */
  async #answerOne(mayGoOn: boolean): Promise<boolean> {
    const wire = this.#wire;
    let head: RequestHead | undefined;
    let body: IncomingBody;
    this.#mayHaveUnread = true;
    try {
      head = await readRequestHead(wire);
      const { expectsContinue } = head;
      const onStart = async (): Promise<void> => {
        if (expectsContinue) await wire.write(new TextEncoder().encode("HTTP/1.1 100 Continue\r\n\r\n"));
      };
      body = new IncomingBody(wire, head.framing, { mostBytes: this.#rules.maximumBodyBytes, onStart });
    } catch (error) {
      if (!(error instanceof HttpError)) throw error;
      return this.#send(complaint(error), head, false);
    }
    const { method, url, headers } = head;
    const response = await this.#handle(
      new HttpRequest(url, { method, headers, body: new HttpBody(body) }),
      body,
    );
    // A response that comes in parts may still read the request's body, so a client that waits is told to send it.
    if (response.body.whole === undefined) await body.start();
    const isHeldBack = head.expectsContinue && !body.isStarted && !body.isWhole;
    const isReusable = mayGoOn && head.keepsAlive && !isHeldBack && body.failure === undefined;
    const goesOn = await this.#send(response, head, isReusable).catch((error) => {
      if (error === response.body.fault && error !== body.failure) this.#rules.onError(error);
      throw error;
    });
    while (goesOn && !body.isWhole) await body.next();
    this.#mayHaveUnread = head.keepsAlive || !body.isWhole;
    return goesOn;
  }

  async #handle(request: HttpRequest, body: IncomingBody): Promise<HttpResponse> {
    try {
      const response = await this.#rules.handler(request);
      if (!(response instanceof HttpResponse)) throw invalid("a handler must return an HttpResponse");
      lengthOf(response, request.method === "HEAD");
      return response;
    } catch (error) {
      // What the handler's own calls of a client throw is no fault of this request's.
      const isRequests = error !== undefined && (error === body.failure || error === request.body.fault);
      if (isRequests && error instanceof HttpError && error.status < 500) return complaint(error);
      if (!isRequests || error instanceof HttpError) this.#rules.onError(error);
      return new HttpResponse(null, { status: 500 });
    }
  }

  async #send(response: HttpResponse, head: RequestHead | undefined, mayGoOn: boolean): Promise<boolean> {
    const { status, statusText, headers } = response;
    const hasBody = status !== 204 && status !== 304;
    const framing: Framing =
      lengthOf(response, head?.method === "HEAD") ?? (head?.isOld ? "until-closed" : "chunked");
    const goesOn = mayGoOn && framing !== "until-closed" && !listHas(headers.get("connection"), "close");
    const firstLine = `HTTP/1.1 ${status} ${statusText || (status === 200 ? "OK" : "")}`;
    const connection = goesOn ? (head?.isOld ? "keep-alive" : undefined) : "close";
    const sendsBody = hasBody && head?.method !== "HEAD";
    await writeMessage(
      this.#wire,
      { firstLine, framing: hasBody ? framing : undefined, connection },
      response,
      sendsBody,
    );
    return goesOn;
  }
}

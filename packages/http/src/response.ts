import { type BodyInit, HttpMessage } from "./body.js";
import { invalid } from "./error.js";
import { type HeadersInit, HttpHeaders } from "./headers.js";
import { isFieldText } from "./syntax.js";

export interface ResponseInit {
  /** Defaults to 200. */
  readonly status?: number;
  readonly statusText?: string;
  readonly headers?: HeadersInit;
}

/** What `fetch` gives, and what a server's handler returns. It has the shape of the standard `Response`. */
export class HttpResponse extends HttpMessage {
  readonly status: number;
  readonly statusText: string;
  /** Where `fetch` got it, after any redirects. */
  url = "";
  redirected = false;

  constructor(body?: BodyInit, { status = 200, statusText = "", headers }: ResponseInit = {}) {
    super(body, headers);
    if (!(Number.isInteger(status) && status >= 200 && status <= 999))
      throw invalid("a status is from 200 to 999");
    if (!isFieldText(statusText))
      throw invalid("statusText must be a string with no line break or control character");
    this.status = status | 0;
    this.statusText = statusText;
  }

  static json(value: unknown, { status, statusText, headers: given }: ResponseInit = {}): HttpResponse {
    const headers = new HttpHeaders(given);
    if (!headers.has("content-type")) headers.set("content-type", "application/json");
    return new HttpResponse(JSON.stringify(value), { status, statusText, headers });
  }

  static redirect(location: string, status = 302): HttpResponse {
    return new HttpResponse(null, { status, headers: [["location", location]] });
  }

  get ok(): boolean {
    return this.status < 300;
  }

  /** Gives up what is unread of the body. */
  [Symbol.dispose](): void {
    this.body.cancel();
  }
}

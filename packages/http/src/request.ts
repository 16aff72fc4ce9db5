import { type BodyInit, HttpMessage } from "./body.js";
import { invalid } from "./error.js";
import type { HeadersInit } from "./headers.js";
import { isToken } from "./syntax.js";

export interface RequestInit {
  /** Defaults to "GET". */
  readonly method?: string;
  readonly headers?: HeadersInit;
  readonly body?: BodyInit;
}

/** What a server's handler gets. A test can make one too. */
export class HttpRequest extends HttpMessage {
  readonly method: string;
  /** As it was sent, such as "/lights?room=hall". It is not decoded. */
  readonly url: string;

  constructor(url: string, { method = "GET", headers, body }: RequestInit = {}) {
    super(body, headers);
    if (!isToken(method)) throw invalid("a method is one word");
    this.method = method;
    this.url = url;
  }

  /** The part of `url` before any "?". */
  get path(): string {
    const mark = this.url.indexOf("?");
    return mark < 0 ? this.url : this.url.slice(0, mark);
  }

  /** The part after it, for a `URLSearchParams`. */
  get query(): string {
    return this.url.slice(this.path.length + 1);
  }
}

// What follows a redirect, by section 4.4 of the Fetch Standard.
import { HttpError, invalid } from "../error.js";
import { HttpHeaders } from "../headers.js";
import { HttpRequest } from "../request.js";
import type { HttpResponse } from "../response.js";

const STATUSES = [301, 302, 303, 307, 308];
const CREDENTIALS = ["authorization", "cookie", "proxy-authorization", "host"];
const OF_THE_BODY = ["content-encoding", "content-language", "content-location", "content-type"];

export function parseUrl(text: string, base?: string): URL {
  let url: URL;
  try {
    url = new URL(text, base);
  } catch {
    throw invalid("a URL has the form http://host/path");
  }
  if (url.protocol !== "http:" && url.protocol !== "https:")
    throw invalid("a URL starts with http: or https:");
  if (url.username !== "" || url.password !== "")
    throw invalid("a URL cannot hold a password: use the header authorization");
  url.hash = "";
  return url;
}

export function isRedirect({ status, headers }: HttpResponse): boolean {
  return STATUSES.includes(status) && headers.has("location");
}

export function badRedirect(problem: string): HttpError {
  return new HttpError("BAD_REDIRECT", `the server redirected ${problem}`);
}

function targetOf(request: HttpRequest, response: HttpResponse): URL {
  try {
    return parseUrl(response.headers.getAll("location")[0], request.url);
  } catch {
    throw badRedirect("to what is no URL of HTTP");
  }
}

export function followRedirect(request: HttpRequest, response: HttpResponse): HttpRequest {
  const from = new URL(request.url);
  const to = targetOf(request, response);
  if (from.protocol === "https:" && to.protocol !== "https:") throw badRedirect("from https to http");
  const { method, body } = request;
  const becomesGet =
    response.status === 303 ? method !== "HEAD" : response.status <= 302 && method === "POST";
  if (!becomesGet && body.whole === undefined) throw badRedirect("a request whose body cannot be sent again");
  const headers = new HttpHeaders(request.headers);
  if (to.origin !== from.origin) for (const name of CREDENTIALS) headers.delete(name);
  if (becomesGet) for (const name of OF_THE_BODY) headers.delete(name);
  return new HttpRequest(to.href, {
    method: becomesGet ? "GET" : method,
    headers,
    body: becomesGet ? null : body,
  });
}

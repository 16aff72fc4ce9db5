export { type BodyInit, type BodySource, HttpBody, HttpMessage } from "./body.js";
export {
  type FetchInit,
  HttpClient,
  type HttpClientOptions,
  type Opener,
  type Origin,
} from "./client/client.js";
export { HttpError, type HttpErrorCode } from "./error.js";
export { type HeaderPair, type HeadersInit, HttpHeaders } from "./headers.js";
export { HttpRequest, type RequestInit } from "./request.js";
export { HttpResponse, type ResponseInit } from "./response.js";
export type { Handler } from "./server/conversation.js";
export { HttpServer, type HttpServerOptions, type Listener } from "./server/server.js";
export type { WireOptions } from "./wire/wire.js";

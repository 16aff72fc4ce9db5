import fc from "fast-check";
import { expect, test } from "vitest";
import { twoHosts } from "../../netstack/test/two-hosts.js";
import { HttpClient, HttpError, HttpHeaders, HttpResponse, HttpServer } from "../src/index.js";

async function* failing() {
  yield "a";
  throw new Error("midway");
}

async function* fallingSilent() {
  yield "a";
  await new Promise(() => {});
}

async function handler(request) {
  const { path } = request;
  if (path === "/silent") return new HttpResponse(fallingSilent());
  if (path === "/sized") return new HttpResponse(null, { headers: { "content-length": "1234" } });
  if (path === "/echo") return new HttpResponse(request.body);
  if (path === "/json") return HttpResponse.json(await request.json());
  if (path === "/none") return new HttpResponse("unsent", { status: 204 });
  if (path === "/failing") return new HttpResponse(failing());
  if (path === "/throw") throw new HttpError("MALFORMED", "secret", 400);
  if (path === "/ignore") return new HttpResponse("ignored");
  return new HttpResponse(`${request.method} ${path} ${request.query} [${await request.text()}]`);
}

/** `talk` sends the pieces, of which a number is a pause, and gives all that comes back. */
async function setUp(options = {}) {
  const { network, clock, listener, open, pause } = await twoHosts();
  const errors = [];
  const server = new HttpServer(handler, {
    clock,
    onError: (error) => errors.push(error.message),
    ...options,
  });
  void server.serve(listener);
  async function converse(pieces) {
    const socket = await open();
    socket.setOption("noDelay", true);
    async function send() {
      for (const piece of pieces) {
        if (piece === null) socket.shutdown();
        else await (typeof piece === "number" ? pause(piece) : socket.send(piece));
      }
    }
    send().catch(() => {});
    let text = "";
    for await (const chunk of socket.chunks()) text += new TextDecoder().decode(chunk);
    socket.close();
    return text;
  }
  const client = new HttpClient({ clock, http: (_, waiting) => open(waiting) });
  return { errors, network, converse, client, pause, talk: (...pieces) => network.run(converse(pieces)) };
}

const head = (line, ...headers) => `${[line, "Host: a", ...headers].join("\r\n")}\r\n\r\n`;
const GET = "GET / HTTP/1.1";
const POST = "POST / HTTP/1.1";
const CHUNKED = head(POST, "Transfer-Encoding: chunked");
const statusesIn = (text) =>
  text
    .split("HTTP/1.1 ")
    .slice(1)
    .map((rest) => Number(rest.slice(0, 3)));

test.each([
  ["a long first line", 414, [head(`GET /${"a".repeat(2048)} HTTP/1.1`)]],
  ["a long header", 431, [head(GET, `a: ${"a".repeat(2048)}`)]],
  ["too many headers", 431, [head(GET, ...Array(100).fill("a: b"))]],
  ["too much in its headers", 431, [head(GET, ...Array(5).fill(`a: ${"a".repeat(2000)}`))]],
  ["a long body", 413, [head(POST, "Content-Length: 16385"), "a".repeat(16_385)]],
  ["chunks that add up to a long body", 413, [CHUNKED, `2000\r\n${"a".repeat(8192)}\r\n`.repeat(3)]],
  ["a head that trickles", 408, ["GET", 4000, " /", 4000, " HTTP/1.1\r\n", 4000, "Host: a\r\n\r\n"]],
  ["a body that stalls", 408, [head(POST, "Content-Length: 2"), "a"]],
  ["a body that is cut short", 400, [head(POST, "Content-Length: 2"), "a", null]],
  ["a chunk's size that ends in a bare LF", 400, [CHUNKED, "2;x\nab\r\n0\r\n\r\n"]],
  ["a chunk that ends in a bare LF", 400, [CHUNKED, "2\r\nab\n0\r\n\r\n"]],
  ["no Host", 400, [`${GET}\r\n\r\n`]],
  ["two of Host", 400, [head(GET, "Host: b")]],
  ["a space before a colon", 400, [head(GET, "Content-Length : 0")]],
  ["a folded header", 400, [head(GET, "a: b", " c: d")]],
  ["a bare CR", 400, [head(GET, "a: b\rc: d")]],
  ["a NUL", 400, [head("GET /\0 HTTP/1.1")]],
  ["a byte-order mark before a name", 400, [head(GET, "\ufeffContent-Length: 0")]],
  ["two lengths", 400, [head(POST, "Content-Length: 1", "Content-Length: 2"), "ab"]],
  ["a signed length", 400, [head(POST, "Content-Length: +1"), "a"]],
  ["a length past any integer", 400, [head(POST, `Content-Length: ${"9".repeat(30)}`)]],
  ["a length and chunks", 400, [head(POST, "Content-Length: 5", "Transfer-Encoding: chunked"), "0\r\n\r\n"]],
  ["a chunk with no size", 400, [CHUNKED, "0x1\r\na\r\n0\r\n\r\n"]],
  ["a chunk past its size", 400, [CHUNKED, "1\r\nab\r\n0\r\n\r\n"]],
  ["another coding", 501, [head(POST, "Transfer-Encoding: gzip, chunked")]],
  ["another version", 505, [head("GET / HTTP/2.0")]],
  ["another expectation", 417, [head(POST, "Expect: more")]],
  ["no path", 400, [head("GET a HTTP/1.1")]],
])("a request with %s gets %i, and nothing after it is read", async (_, status, pieces) => {
  const { talk, errors } = await setUp();
  const text = await talk(...pieces, ...(status === 408 ? [] : [head(GET)]));
  expect([statusesIn(text), text.includes("connection: close"), errors]).toEqual([[status], true, []]);
});

test("requests in a row are answered in order, however the stream is cut", async () => {
  const { talk } = await setUp();
  const bodies = fc.array(
    fc.array(fc.constantFrom("a", "\r\n", "0\r\n\r\n", "x".repeat(1100)), { maxLength: 3 }),
    { minLength: 1, maxLength: 4 },
  );
  const property = fc.asyncProperty(
    bodies,
    fc.boolean(),
    fc.integer({ min: 1, max: 200 }),
    async (requests, isChunked, step) => {
      const chunks = (parts) =>
        parts.map((part) => `${part.length.toString(16).toUpperCase()};x=y\r\n${part}\r\n`).join("");
      const encode = (parts) =>
        isChunked
          ? `${CHUNKED}${chunks(parts)}0\r\nSum: 1\r\n\r\n`
          : head(POST, `content-LENGTH: ${parts.join("").length}`) + parts.join("");
      const stream = requests.map(encode).join("");
      const pieces = [];
      for (let at = 0; at < stream.length; at += step * 5) pieces.push(stream.slice(at, at + step * 5), 1);
      const answers = (await talk(...pieces, null)).split("[").slice(1);
      expect(answers.map((answer) => answer.split("]")[0])).toEqual(requests.map((parts) => parts.join("")));
    },
  );
  await fc.assert(property, { seed: 1, numRuns: 40 });
});

test("a damaged request never reaches onError, and leaves the server serving", async () => {
  const { talk, errors } = await setUp();
  const whole = `${CHUNKED}3\r\nabc\r\n0\r\n\r\n`;
  const damage = fc.constantFrom("", "\r", "\n", "\0", " ", ":", "é", "f", "-", ",");
  const property = fc.asyncProperty(fc.nat(whole.length - 1), damage, async (at, text) => {
    const [status] = statusesIn(await talk(whole.slice(0, at) + text + whole.slice(at + 1), null));
    expect([200, 400, 501, 505]).toContain(status);
  });
  await fc.assert(property, { seed: 1, numRuns: 200 });
  expect([statusesIn(await talk(whole, null)), errors]).toEqual([[200], []]);
});

const TEXT = "content-type: text/plain;charset=UTF-8\r\n";

test.each([
  ["HEAD", [head("HEAD /ignore HTTP/1.1")], `HTTP/1.1 200 OK\r\n${TEXT}content-length: 7\r\n\r\n`],
  ["204", [head("GET /none HTTP/1.1")], `HTTP/1.1 204 \r\n${TEXT}\r\n`],
  [
    "HTTP/1.0, with no chunks",
    ["POST /echo HTTP/1.0\nContent-Length: 2\n\nab"],
    "HTTP/1.1 200 OK\r\nconnection: close\r\n\r\nab",
  ],
  [
    "a proxy's form",
    [head("GET http://b?c=d HTTP/1.1")],
    `HTTP/1.1 200 OK\r\n${TEXT}content-length: 12\r\n\r\nGET / c=d []`,
  ],
  [
    "a body that streams back",
    [head("PUT /echo HTTP/1.1", "Content-Length: 2", "Expect: 100-Continue"), 100, "a", 100, "b"],
    "HTTP/1.1 100 Continue\r\n\r\nHTTP/1.1 200 OK\r\ntransfer-encoding: chunked\r\n\r\n1\r\na\r\n1\r\nb\r\n0\r\n\r\n",
  ],
  [
    "a body that is not asked for",
    [head("PUT /ignore HTTP/1.1", "Content-Length: 2", "Expect: 100-continue")],
    `HTTP/1.1 200 OK\r\n${TEXT}content-length: 7\r\nconnection: close\r\n\r\nignored`,
  ],
])("answers %s", async (_, pieces, answer) => {
  expect(await (await setUp()).talk(...pieces)).toBe(answer);
});

test("passes over a body that the handler leaves, and closes after its share of requests", async () => {
  const { talk } = await setUp({ requestsPerConnection: 2 });
  const request = `${head("PUT /ignore HTTP/1.1", `Content-Length: ${head(GET).length}`)}${head(GET)}`;
  expect((await talk(request.repeat(3))).split("ignored")).toHaveLength(3);
});

test("a handler's failure is 500 and reported, where a request's is 400", async () => {
  const { talk, errors } = await setUp();
  const text = await talk(
    head("GET /throw HTTP/1.1"),
    `${head("PUT /json HTTP/1.1", "Content-Length: 1")}{`,
    head("GET /failing HTTP/1.1"),
  );
  expect([statusesIn(text), errors]).toEqual([
    [500, 400, 200],
    ["secret", "midway"],
  ]);
  expect([text.includes("secret"), text.endsWith("1\r\na\r\n")]).toEqual([false, true]);
});

test("an idle connection gives its place to one that waits", async () => {
  const { network, converse } = await setUp({ maximumConnections: 1 });
  const startUs = network.clock.nowUs();
  const texts = await network.run(Promise.all([converse([]), converse([head(GET), null])]));
  expect([texts.map(statusesIn), Math.round((network.clock.nowUs() - startUs) / 1e6)]).toEqual([
    [[], [200]],
    5,
  ]);
});

test.each(["a\r\nb: c", "a\nb", "a\0", "\r"])("the text %j cannot add a header", (text) => {
  const attempts = [
    () => new HttpHeaders({ a: text }),
    () => new HttpHeaders([[text, "a"]]),
    () => new HttpHeaders().set("a", text),
    () => new HttpResponse("", { statusText: text }),
    () => HttpResponse.redirect(text),
  ];
  for (const attempt of attempts) expect(attempt).toThrow(HttpError);
});

test("the answer to a HEAD keeps the handler's length", async () => {
  const { talk } = await setUp();
  expect(await talk(head("HEAD /sized HTTP/1.1"))).toContain("content-length: 1234\r\n");
  expect(await talk(head("GET /sized HTTP/1.1"))).toContain("content-length: 0\r\n");
});

test("a response that falls silent gives its place up", async () => {
  const { talk, errors } = await setUp({ maximumConnections: 1 });
  expect((await talk(head("GET /silent HTTP/1.1"))).slice(-6)).toBe("1\r\na\r\n");
  expect([statusesIn(await talk(head(GET))), errors]).toEqual([
    [200],
    ["a body gave no part within sourceTimeoutMs"],
  ]);
});

test("a client's signal ends an upload that waits", async () => {
  const { network, client, pause } = await setUp();
  const stopper = new AbortController();
  void pause(500).then(() => stopper.abort(new Error("enough")));
  const fetching = client.fetch("http://a/", {
    method: "POST",
    body: fallingSilent(),
    signal: stopper.signal,
  });
  await expect(network.run(fetching)).rejects.toThrow("enough");
});

test("a client's signal closes the connection of a body that nobody reads", async () => {
  const { network, clock, listener, open, pause } = await twoHosts();
  const stopper = new AbortController();
  const client = new HttpClient({ clock, http: (_, waiting) => open(waiting) });
  const fetching = client.fetch("http://a/", { signal: stopper.signal });
  const peer = await network.run(listener.accept());
  await network.run(peer.receive(new Uint8Array(999)));
  await network.run(peer.send("HTTP/1.1 200 OK\r\ncontent-length: 9\r\n\r\n"));
  const response = await network.run(fetching);
  stopper.abort(new Error("enough"));
  expect(await network.run(Promise.race([peer.receive(new Uint8Array(9)), pause(1000)]))).toBe(0);
  await expect(response.text()).rejects.toThrow("enough");
});

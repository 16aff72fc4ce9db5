// @needs curl
import { execFile } from "node:child_process";
import { randomBytes } from "node:crypto";
import { once } from "node:events";
import { createServer } from "node:http";
import { createServer as createTcpServer } from "node:net";
import { buffer } from "node:stream/consumers";
import { setTimeout } from "node:timers/promises";
import { promisify } from "node:util";
import { NetworkInterface, openTcp, SocketAddress, TcpSocket } from "@solder-os/netsocket";
import { HostLink } from "@solder-os/targets-node";
import fc from "fast-check";
import { beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { HttpClient, HttpResponse, HttpServer } from "../src/index.js";

const network = new NetworkInterface(new HostLink());
const BIG = randomBytes(300_000);
beforeAll(() => network.connect());

async function* inParts(bytes) {
  for (let at = 0; at < bytes.length; at += 7000) yield bytes.subarray(at, at + 7000);
}

describe("our server", () => {
  async function start() {
    const listener = new TcpSocket(network);
    await listener.bind(new SocketAddress("127.0.0.1", 0));
    await listener.listen();
    const server = new HttpServer(
      (request) =>
        request.path === "/old"
          ? HttpResponse.redirect("/new", 307)
          : new HttpResponse(request.body, { headers: { "X-Path": request.path } }),
      { maximumBodyBytes: BIG.length },
    );
    void server.serve(listener);
    onTestFinished(() => {
      listener.close();
      server.close();
    });
    return `http://${listener.localAddress}`;
  }

  test("answers Node's fetch, with a length, in chunks, after a redirect and past the limit", async () => {
    const url = await start();
    for (const [path, body] of [
      ["/old", BIG],
      ["/new", inParts(BIG)],
    ]) {
      const response = await fetch(url + path, {
        method: "POST",
        body: path === "/old" ? new Blob([body]) : body,
        duplex: "half",
      });
      expect([response.headers.get("x-path"), BIG.equals(Buffer.from(await response.arrayBuffer()))]).toEqual(
        ["/new", true],
      );
    }
    expect((await fetch(url, { method: "PUT", body: Buffer.alloc(BIG.length + 1) })).status).toBe(413);
  });

  // A connection ends after a body that was held back and never asked for, and in HTTP/1.0 after each response.
  test.each([
    [[], "hi 200 1,hi 200 0,"],
    [["-H", "Transfer-Encoding: chunked", "-H", "Expect: 100-continue"], "hi 200 2,hi 200 0,"],
    [["--http1.0"], "hi 200 2,hi 200 1,"],
  ])("answers curl %j", async (flags, printed) => {
    const url = await start();
    const args = [
      "--disable",
      "--noproxy",
      "*",
      "-sSL",
      "-d",
      "hi",
      "-w",
      " %{http_code} %{num_connects},",
      ...flags,
    ];
    const { stdout } = await promisify(execFile)("curl", [...args, `${url}/old`, url]);
    expect(stdout).toBe(printed);
  });
});

describe("our client", () => {
  async function start(server, options = {}) {
    const sockets = [];
    await once(
      server.on("connection", (socket) => sockets.push(socket.on("error", () => {}))).listen(0, "127.0.0.1"),
      "listening",
    );
    const open = (origin, wait) => openTcp(network, origin, wait);
    const client = new HttpClient({ http: open, https: open, ...options });
    onTestFinished(() => {
      client.close();
      for (const socket of sockets) socket.destroy();
      server.close();
    });
    const url = `http://127.0.0.1:${server.address().port}`;
    return { url, sockets, client, get: (path, init) => client.fetch(url + path, init) };
  }

  async function describing(request, response) {
    const [, status, location] = request.url.split("/to/");
    const body = await buffer(request);
    if (location !== undefined)
      return response.writeHead(Number(status), { location: decodeURIComponent(location) }).end();
    if (request.url === "/loop") return response.writeHead(302, { location: "loop" }).end("moved");
    if (request.url === "/echo") return response.write(body, () => response.end());
    const { authorization, "content-type": type } = request.headers;
    response.writeEarlyHints({ link: "</a>; rel=preload" });
    response.setHeader("Set-Cookie", ["a=1", "b=2"]);
    response.end(
      JSON.stringify([request.method, request.url, `${body}`, type, authorization].filter(Boolean)),
    );
  }

  const raw = (answer) => createTcpServer((socket) => socket.once("data", () => socket.end(answer)));

  test("talks to Node's server on one connection, and streams both ways", async () => {
    const { get, sockets } = await start(createServer(describing));
    const response = await get("/a b?c=é\r\nd: e#f", { method: "post", body: "hi" });
    expect(await response.json()).toEqual([
      "POST",
      "/a%20b?c=%C3%A9d:%20e",
      "hi",
      "text/plain;charset=UTF-8",
    ]);
    expect([response.ok, response.statusText, response.headers.getAll("set-cookie")]).toEqual([
      true,
      "OK",
      ["a=1", "b=2"],
    ]);
    await expect(response.text()).rejects.toThrow("read already");
    for (const body of [BIG, inParts(BIG)])
      expect(BIG.equals(await buffer((await get("/echo", { method: "PUT", body })).body))).toBe(true);
    expect(sockets).toHaveLength(1);
    expect(await (await get("/", { method: "HEAD" })).text()).toBe("");
    await expect((await get("/echo", { method: "PUT", body: BIG })).bytes()).rejects.toMatchObject({
      code: "TOO_LARGE",
    });
  });

  test.each(
    [301, 302, 303, 307, 308].flatMap((status) => [
      [status, "POST"],
      [status, "PUT"],
    ]),
  )("follows %i after %s as Node's fetch does", async (status, method) => {
    const [{ url, get }, other] = [
      await start(createServer(describing)),
      await start(createServer(describing)),
    ];
    const init = { method, body: "hi", headers: { authorization: "secret" } };
    for (const location of ["../../../here", `${other.url}/there`]) {
      const path = `/to/${status}/to/${encodeURIComponent(location)}`;
      const seen = await Promise.all(
        [get(path, init), fetch(url + path, init)].map(async (call) => {
          const response = await call;
          return [response.url, response.redirected, await response.json()];
        }),
      );
      expect(seen[0]).toEqual(seen[1]);
    }
  });

  test("refuses a redirect that loops, leaves https, or needs a body again", async () => {
    const { url, get, client } = await start(createServer(describing));
    await expect(get("/loop")).rejects.toThrow("more than 20 times");
    await expect(get("/loop", { redirect: "error" })).rejects.toMatchObject({ code: "BAD_REDIRECT" });
    await expect(
      client.fetch(`${url.replace("http", "https")}/to/302/to/${encodeURIComponent(url)}`),
    ).rejects.toThrow("from https to http");
    await expect(get("/to/307/to/a", { method: "PUT", body: inParts(BIG) })).rejects.toThrow(
      "cannot be sent again",
    );
    await expect(get("/to/302/to/file%3Aa")).rejects.toThrow("no URL of HTTP");
    expect(await (await get("/loop", { redirect: "manual" })).text()).toBe("moved");
  });

  test("repeats a GET, but no POST, that a server hangs up on after an earlier one", async () => {
    const server = createServer((request, response) => {
      if (request.socket.isUsed) return request.socket.destroy();
      request.socket.isUsed = true;
      response.end("a");
    });
    const { get, sockets } = await start(server);
    for (let count = 0; count < 2; count++) expect(await (await get("/")).text()).toBe("a");
    await expect(get("/", { method: "POST" })).rejects.toMatchObject({ code: "CONNECTION_LOST" });
    expect(sockets).toHaveLength(2);
  });

  test("ends a wait at its timeout or signal, and closes the connection", async () => {
    const { get, sockets } = await start(
      createServer((request, response) => request.url === "/part" && response.write("a")),
    );
    await expect(get("/", { timeout: 50 })).rejects.toMatchObject({ code: "TIMEOUT" });
    const stopper = new AbortController();
    const text = (await get("/part", { signal: stopper.signal })).text();
    await setTimeout(20);
    stopper.abort(new Error("enough"));
    await expect(text).rejects.toThrow("enough");
    await expect.poll(() => sockets.every(({ closed }) => closed), { timeout: 20_000 }).toBe(true);
  });

  test.each([
    ["HTTP/1.0 200\n\nto the end", "to the end"],
    ["HTTP/1.1 200 OK\r\nContent-Length: 3\r\n\r\nab", "CONNECTION_LOST"],
    ["HTTP/1.1 200 OK\r\nTransfer-Encoding: chunked\r\n\r\n1\r\na\r\n", "CONNECTION_LOST"],
    ["HTTP/1.1 2000 OK\r\n\r\n", "MALFORMED"],
    ["SSH-2.0\r\n", "MALFORMED"],
    [`HTTP/1.1 200 OK\r\na: ${"a".repeat(8192)}\r\n\r\n`, "TOO_LARGE"],
    ["HTTP/1.1 100 Continue\r\n\r\n".repeat(20), "MALFORMED"],
  ])("reads the response %#", async (answer, outcome) => {
    const { get } = await start(raw(answer));
    expect(
      await get("/")
        .then((response) => response.text())
        .catch(({ code }) => code),
    ).toBe(outcome);
  });

  test("a response that is cut anywhere is an error, and a damaged one never another kind of error", async () => {
    const whole = "HTTP/1.1 200 OK\r\nTransfer-Encoding: chunked\r\n\r\n2\r\nab\r\n0\r\n";
    let answer = "";
    const { get } = await start(
      createTcpServer((socket) => socket.once("data", () => socket.end(answer))),
      { idleConnections: 0 },
    );
    const outcome = () =>
      get("/")
        .then((response) => response.text())
        .then(
          () => "read",
          ({ name }) => name,
        );
    const property = fc.asyncProperty(
      fc.nat(whole.length),
      fc.constantFrom("", "\n", "\0", "9", " "),
      async (at, damage) => {
        answer = whole.slice(0, at);
        expect(await outcome()).toBe("HttpError");
        answer += `${damage}${whole.slice(at + 1)}\r\n`;
        expect(["read", "HttpError"]).toContain(await outcome());
      },
    );
    await fc.assert(property, { seed: 1 });
  });

  test.each([
    ["ftp://a/", {}, "starts with http"],
    ["/a", {}, "has the form"],
    ["http://a:b@c/", {}, "cannot hold a password"],
    ["http://a/", { method: "GET / HTTP/1.1\r\n" }, "one word"],
    ["http://a/", { body: "a" }, "a GET has no body"],
    ["http://a/", {}, "no way to open http:"],
  ])("refuses %s with %j", (url, init, message) =>
    expect(new HttpClient({}).fetch(url, init)).rejects.toThrow(message),
  );
});

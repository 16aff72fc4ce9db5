import { randomBytes } from "node:crypto";
import { once } from "node:events";
import { connect, createServer } from "node:net";
import { PassThrough, Readable } from "node:stream";
import { buffer } from "node:stream/consumers";
import { promiseHooks } from "node:v8";
import { expect, onTestFinished, test } from "vitest";
import { BufferedStream } from "../src/index.js";
import { fromDuplex, toDuplex } from "../src/node.js";
import { fromWebStreams, toWebStreams } from "../src/web.js";

async function echoingSocket() {
  const server = createServer((peer) => peer.pipe(peer)).listen(0, "127.0.0.1");
  onTestFinished(() => void server.close());
  await once(server, "listening");
  return fromDuplex(connect(server.address().port, "127.0.0.1"));
}

const echoes = {
  "a socket of Node's": echoingSocket,
  "web streams": () => fromWebStreams(new TransformStream({}, {}, { highWaterMark: 4 })),
};

test.each(Object.entries(echoes))(
  "with %s, a read that timed out loses nothing, and closing ends a read",
  async (_, open) => {
    const stream = new BufferedStream(await open());
    await expect(stream.readLine({ timeout: 5 })).rejects.toMatchObject({ kind: "timeout" });
    await stream.write("one\n");
    expect(await stream.readLine()).toBe("one");
    const pending = stream.readLine();
    stream.close();
    await expect(pending).rejects.toMatchObject({ kind: "closed" });
  },
);

test.each(Object.entries(echoes))("a megabyte is piped through %s, by either adapter", async (_, open) => {
  const data = randomBytes(1 << 20);
  const piped = await buffer(Readable.from([data]).pipe(toDuplex(await open())));
  const streamed = await buffer(new Blob([data]).stream().pipeThrough(toWebStreams(await open())));
  expect([piped.equals(data), streamed.equals(data)]).toEqual([true, true]);
});

test("a failure reaches the other side, and a stream of text is refused", async () => {
  const failing = { read: () => Promise.reject(new Error("lost")) };
  await expect(buffer(toDuplex(failing))).rejects.toThrow("lost");
  await expect(buffer(toWebStreams(failing).readable)).rejects.toThrow("lost");
  const broken = fromDuplex(new PassThrough().destroy(new Error("lost")));
  await expect(broken.read(new Uint8Array(1))).rejects.toThrow("lost");
  const text = fromDuplex(new PassThrough({ encoding: "utf8" }).end("a"));
  await expect(text.read(new Uint8Array(1))).rejects.toThrow("must carry bytes");
});

test("reads that give up on a silent stream leave no listeners on its promise", async () => {
  const stream = fromDuplex(new PassThrough());
  const listeners = new Map();
  const stop = promiseHooks.onInit(
    (_, parent) => parent && listeners.set(parent, (listeners.get(parent) ?? 0) + 1),
  );
  onTestFinished(() => stop());
  // With no `await`, which would count as a listener on this function's own promise.
  let reads = Promise.resolve();
  for (let round = 0; round < 10; round++)
    reads = reads.then(() => stream.read(new Uint8Array(1), { timeout: 0 })).catch(({ kind }) => kind);
  expect(await reads).toBe("timeout");
  expect(Math.max(...listeners.values())).toBeLessThan(10);
});

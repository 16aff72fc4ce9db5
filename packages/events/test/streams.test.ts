import fc from "fast-check";
import { expect, test } from "vitest";
import { BufferedStream, Mailbox, poll } from "../src/index.js";

const bytesOf = (text) => new TextEncoder().encode(text);

/** A stream that gives what is put into it, one byte at a time or as much as `most`. `null` ends it. */
function source(most = 1) {
  const chunks = new Mailbox(1000);
  let unread = bytesOf("");
  return {
    put: (text) => chunks.trySend(text),
    async read(buffer, options) {
      while (unread.length === 0) {
        const chunk = await chunks.receive(options);
        if (chunk === null) return 0;
        if (chunk instanceof Error) throw chunk;
        unread = bytesOf(chunk);
      }
      const count = Math.min(most, buffer.length, unread.length);
      buffer.set(unread.subarray(0, count));
      unread = unread.subarray(count);
      return count;
    },
  };
}

function streamOf(text, most, options) {
  const stream = source(most);
  stream.put(text);
  stream.put(null);
  return new BufferedStream(stream, options);
}

test("any text gives its lines, however it is cut, and a line that is too long costs only itself", async () => {
  const texts = fc.string({ unit: fc.constantFrom("\n", "\r\n", "a", "bc", "é"), maxLength: 40 });
  const sizes = fc.integer({ min: 1, max: 20 });
  const property = fc.asyncProperty(texts, sizes, sizes, async (text, most, bufferSize) => {
    const stream = streamOf(text, most, { bufferSize, maximumLineLength: 8 });
    const parts = text.split("\n");
    if (parts[parts.length - 1] === "") parts.pop();
    for (const part of parts) {
      const line = await stream.readLine().catch((error) => error.code);
      expect(line).toBe(bytesOf(part).length < 8 ? part.replace("\r", "") : "OVERFLOW");
    }
    expect(await stream.readLine()).toBeUndefined();
  });
  await fc.assert(property, { seed: 1, numRuns: 300 });
});

test("a terminal's lines may end in CR, or in CR and LF", async () => {
  const lines = [];
  for await (const line of streamOf("a\r\rb\r\nc\r\n", 1, { lineEnd: "\r" }).lines()) lines.push(line);
  expect(lines).toEqual(["a", "", "b", "c"]);
});

test("lines, exact reads and plain reads can be mixed, and the end is told", async () => {
  const body = "x\n".repeat(300);
  const stream = streamOf(`600\r\n${body}end`, 50);
  expect(await stream.readExactly(Number(await stream.readLine()))).toEqual(bytesOf(body));
  await expect(stream.readExactly(4)).rejects.toThrow("ended after 3 of 4 bytes");
  const buffer = new Uint8Array(2);
  expect([await stream.read(buffer), await stream.read(buffer), await stream.read(buffer)]).toEqual([
    2, 1, 0,
  ]);
});

test("a read that is given up has taken nothing, and only one may be pending", async () => {
  const peer = source();
  const stream = new BufferedStream(peer);
  peer.put("hal");
  const late = stream.readLine({ timeout: 5 });
  await expect(stream.readExactly(1)).rejects.toMatchObject({ code: "BUSY" });
  await expect(late).rejects.toMatchObject({ kind: "timeout" });
  const stopper = new AbortController();
  setTimeout(() => stopper.abort("stop"), 1);
  await expect(stream.readExactly(4, { signal: stopper.signal })).rejects.toBe("stop");
  peer.put("f\n");
  expect(await stream.readLine()).toBe("half");
});

test("one timeout covers all the reads of a call", async () => {
  let nowUs = 0;
  const timeouts = [];
  async function read(_, { timeout }) {
    timeouts.push(timeout);
    nowUs += 4000;
    return 1;
  }
  await new BufferedStream({ read }, { clock: { nowUs: () => nowUs } }).readExactly(4, { timeout: 10 });
  expect(timeouts).toEqual([10, 6, 2, 0]);
});

test("poll gives the streams that have bytes, have ended or have failed, and takes nothing", async () => {
  const peers = [source(), source(), source()];
  const streams = peers.map((peer) => new BufferedStream(peer));
  const ready = async (options) => (await poll(streams, options)).map((stream) => streams.indexOf(stream));
  expect(await ready({ timeout: 1 })).toEqual([]);
  setTimeout(() => peers[1].put("a\n"), 1);
  expect(await ready()).toEqual([1]);
  expect(await streams[1].readLine()).toBe("a");
  const stopper = new AbortController();
  setTimeout(() => stopper.abort("stop"), 1);
  await expect(ready({ signal: stopper.signal })).rejects.toBe("stop");
  peers[0].put(null);
  peers[2].put(new Error("lost"));
  expect(await ready()).toEqual([0, 2]);
});

test("the timeout also ends the skipping of a line that never ends", async () => {
  let nowUs = 0;
  const endless = {
    async read(buffer) {
      nowUs += 1000;
      return nowUs > 1_000_000 ? 0 : buffer.fill(0x61).length;
    },
  };
  const stream = new BufferedStream(endless, { maximumLineLength: 8, clock: { nowUs: () => nowUs } });
  await expect(stream.readLine()).rejects.toMatchObject({ code: "OVERFLOW" });
  await expect(stream.readLine({ timeout: 20 })).rejects.toMatchObject({ code: "TIMEOUT" });
});

// The cases that TCP and TLS share.
import { assertBetween, assertEqual } from "@solder-os/testing";
import type { StreamSocket } from "../stream-socket.js";
import { BURST_SIZES, badDestinations, checkReceiveTimeout, LONGEST_ECHO } from "./common.js";
import { assertCode, type Bench, isSame, type Kind, type Plan } from "./rig.js";

async function sendAll(
  bench: Bench,
  socket: StreamSocket,
  packet: Uint8Array,
  blocks: boolean,
): Promise<void> {
  for (let rest = packet; rest.length > 0; ) {
    const count = await (blocks
      ? socket.send(rest)
      : bench.whenReady(socket, bench.patienceMs, () => socket.trySend(rest)));
    assertBetween(count ?? 0, blocks ? rest.length : 1, rest.length, "the bytes sent");
    rest = rest.subarray(count);
  }
}

/** Fills the buffer. */
export async function receiveAll(
  bench: Bench,
  socket: StreamSocket,
  buffer: Uint8Array,
  blocks: boolean,
): Promise<void> {
  for (let rest = buffer; rest.length > 0; ) {
    const count = await (blocks
      ? socket.receive(rest)
      : bench.whenReady(socket, bench.patienceMs, () => socket.tryReceive(rest)));
    assertBetween(count ?? 0, 1, rest.length, "the bytes received");
    rest = rest.subarray(count);
  }
}

/** Sends packets of those sizes, and then checks that they all come back. */
export async function echo(
  bench: Bench,
  socket: StreamSocket,
  sizes: readonly number[],
  blocks = true,
): Promise<void> {
  const sent = bench.packet(sizes.reduce((sum, size) => sum + size));
  let start = 0;
  for (const size of sizes) {
    await sendAll(bench, socket, sent.subarray(start, start + size), blocks);
    start += size;
  }
  const received = new Uint8Array(sent.length);
  await receiveAll(bench, socket, received, blocks);
  assertEqual(isSame(received, sent), true, `that the echo of ${sent.length} bytes is the same`);
}

function echoCases(plan: Plan, kind: Kind, blocks: boolean): void {
  const suffix = blocks ? "" : "_NONBLOCK";
  plan.add(`${kind}SOCKET_ECHOTEST${suffix}`, kind === "TCP", async (bench) => {
    const socket = await bench.connected(kind, "echo");
    for (let length = 1; length <= LONGEST_ECHO; length++) await echo(bench, socket, [length], blocks);
  });

  plan.add(`${kind}SOCKET_ECHOTEST_BURST${suffix}`, kind === "TCP", async (bench) => {
    const socket = await bench.connected(kind, "echo");
    for (let round = 0; round < 100; round++) await echo(bench, socket, BURST_SIZES, blocks);
  });
}

export function streamCases(plan: Plan, kind: Kind): void {
  const isRequired = kind === "TCP";
  plan.add(`${kind}SOCKET_CONNECT_INVALID`, isRequired, async (bench) => {
    const socket = bench.stream(kind);
    const discard = bench.service(kind, "discard");
    for (const to of badDestinations(discard.port)) await assertCode("PARAMETER", () => socket.connect(to));
    await assertCode("OK", () => socket.connect(discard));
  });

  plan.add(`${kind}SOCKET_SEND_REPEAT`, isRequired, async (bench) => {
    const socket = await bench.connected(kind, "discard");
    for (let count = 0; count < 1000; count++) assertEqual(await socket.send("hello"), 5, "the bytes sent");
  });

  echoCases(plan, kind, true);
  echoCases(plan, kind, false);

  plan.should(`${kind}SOCKET_RECV_TIMEOUT`, async (bench) => {
    const socket = await bench.connected(kind, "echo");
    await checkReceiveTimeout(bench, socket);
  });

  plan.should(`${kind}SOCKET_SEND_TIMEOUT`, async (bench) => {
    const socket = await bench.connected(kind, "discard");
    for (let count = 0; count < 10; count++) {
      await bench.timed(0, 800, () => sendAll(bench, socket, bench.packet(5), false));
    }
  });

  plan.add(`${kind}SOCKET_ENDPOINT_CLOSE`, isRequired, async (bench) => {
    const socket = await bench.connected(kind, "daytime");
    let length = 0;
    for await (const chunk of socket.chunks(30)) length += chunk.length;
    assertBetween(length, 10, 30, "the length of the time of day");
    assertEqual(await socket.receive(new Uint8Array(30)), 0, "the bytes after the end");
  });
}

import { assertBetween, assertEqual } from "@solder-os/testing";
import type { Bench, Plan } from "./rig.js";
import { echo, receiveAll } from "./stream.js";

const LINE_LENGTH = 74;
const PRINTABLE_COUNT = 95;

/** RFC 864's lines: 72 printable characters, each line starting one later, and then CR and LF. */
function chargenByte(offset: number): number {
  const column = offset % LINE_LENGTH;
  if (column >= LINE_LENGTH - 2) return column === LINE_LENGTH - 2 ? 0x0d : 0x0a;
  return 0x20 + ((Math.floor(offset / LINE_LENGTH) + column) % PRINTABLE_COUNT);
}

async function download(bench: Bench, blocks: boolean): Promise<void> {
  const socket = bench.stream("TCP");
  await socket.connect({ host: bench.rig.host, port: bench.rig.ports.chargen });
  const buffer = new Uint8Array(100);
  for (let offset = 0; offset < 100_000; offset += buffer.length) {
    await receiveAll(bench, socket, buffer, blocks);
    const fault = buffer.findIndex((byte, index) => byte !== chargenByte(offset + index));
    assertEqual(fault, -1, `the place of a wrong byte after ${offset}`);
  }
}

export function tcpCases(plan: Plan): void {
  plan.must("TCPSOCKET_RECV_100K", (bench) => download(bench, true));
  plan.must("TCPSOCKET_RECV_100K_NONBLOCK", (bench) => download(bench, false));

  plan.must("TCPSOCKET_THREAD_PER_SOCKET_SAFETY", async (bench) => {
    const [first, second] = await Promise.all([
      bench.connected("TCP", "echo"),
      bench.connected("TCP", "echo"),
    ]);
    let isDone = false;
    let rounds = 0;
    async function main(): Promise<void> {
      try {
        for (let length = 1001; length > 0; length -= 100) await echo(bench, first, [length]);
      } finally {
        isDone = true;
      }
    }
    async function beside(): Promise<void> {
      for (; !isDone; rounds++) await echo(bench, second, [10]);
    }
    await Promise.all([main(), beside()]);
    assertBetween(rounds, 1, Infinity, "the other task's rounds");
  });

  plan.should("TCPSOCKET_SETSOCKOPT_KEEPALIVE_VALID", async (bench) => {
    for (const value of [0, 1, 7200]) {
      const socket = bench.stream("TCP");
      socket.setOption("keepAlive", value);
      await socket.connect(bench.service("TCP", "discard"));
      assertEqual(socket.getOption("keepAlive"), value, "keepAlive");
      socket.close();
    }
  });
}

import { assertBetween, assertEqual } from "@solder-os/testing";
import { NetError } from "../error.js";
import type { UdpSocket } from "../udp-socket.js";
import { BURST_SIZES, badDestinations, checkReceiveTimeout, LONGEST_ECHO } from "./common.js";
import { assertCode, type Bench, codeFrom, isSame, type Plan } from "./rig.js";

const MOST_LOSS = 0.3;

/** A socket that is connected to the echo service, used in one of the two modes. */
class Echo {
  readonly #bench: Bench;
  readonly #socket: UdpSocket;
  readonly #blocks: boolean;
  readonly #buffer = new Uint8Array(LONGEST_ECHO + 1);

  constructor(bench: Bench, socket: UdpSocket, blocks: boolean) {
    this.#bench = bench;
    this.#socket = socket;
    this.#blocks = blocks;
  }

  async send(packet: Uint8Array): Promise<void> {
    const socket = this.#socket;
    const sending = this.#blocks
      ? socket.send(packet)
      : this.#bench.whenReady(socket, this.#bench.patienceMs, () => socket.trySend(packet));
    assertEqual(await sending, packet.length, "the bytes sent");
  }

  /** Waits for the packets in any order, and returns how many did not come. Late ones of earlier rounds are passed over. */
  async countMissing(packets: readonly Uint8Array[], waitMs: number): Promise<number> {
    let missing = packets;
    while (missing.length > 0) {
      const echo = await this.#receive(waitMs + this.#bench.rig.slackMs);
      if (echo === undefined) break;
      const sent = missing.find((packet) => packet.length === echo.length);
      if (sent !== undefined && isSame(sent, echo)) missing = missing.filter((packet) => packet !== sent);
    }
    return missing.length;
  }

  async #receive(timeout: number): Promise<Uint8Array | undefined> {
    const socket = this.#socket;
    const buffer = this.#buffer;
    let length: number | undefined;
    if (this.#blocks) {
      await codeFrom(async () => {
        length = await socket.receive(buffer, { timeout });
      });
    } else {
      length = await this.#bench.whenReady(socket, timeout, () => socket.tryReceiveFrom(buffer)?.length);
    }
    return length === undefined ? undefined : buffer.subarray(0, length);
  }
}

async function openEcho(bench: Bench, blocks: boolean): Promise<Echo> {
  const socket = bench.udp();
  await socket.connect(bench.service("UDP", "echo"));
  return new Echo(bench, socket, blocks);
}

function echoCases(plan: Plan, blocks: boolean): void {
  const suffix = blocks ? "" : "_NONBLOCK";
  plan.must(`UDPSOCKET_ECHOTEST${suffix}`, async (bench) => {
    const echo = await openEcho(bench, blocks);
    let lost = 0;
    for (let length = 1; length <= LONGEST_ECHO; length++) {
      const packet = bench.packet(length);
      for (let tries = 1; ; tries++) {
        await echo.send(packet);
        if ((await echo.countMissing([packet], 1000)) === 0) break;
        assertBetween(tries, 1, 2, `the failed tries with ${length} bytes`);
        lost++;
      }
    }
    assertBetween(lost / (LONGEST_ECHO + lost), 0, MOST_LOSS, "the share of lost packets");
  });

  plan.must(`UDPSOCKET_ECHOTEST_BURST${suffix}`, async (bench) => {
    const echo = await openEcho(bench, blocks);
    let spoiledRounds = 0;
    for (let round = 0; round < 100; round++) {
      const packets = BURST_SIZES.map((length) => bench.packet(length));
      for (const packet of packets) await echo.send(packet);
      if ((await echo.countMissing(packets, 5000)) > 0) spoiledRounds++;
      // With so few, the loss of packets is within its limit too.
      assertBetween(spoiledRounds, 0, 29, "the rounds that lost a packet");
    }
  });
}

export function udpCases(plan: Plan): void {
  plan.must("UDPSOCKET_SENDTO_INVALID", async (bench) => {
    const socket = bench.udp();
    const discard = bench.service("UDP", "discard");
    for (const to of badDestinations(discard.port))
      await assertCode("PARAMETER", () => socket.sendTo(to, ""));
    // As in Mbed's own test of this case, a stack may refuse an empty datagram as UNSUPPORTED.
    try {
      assertEqual(await socket.sendTo(discard, ""), 0, "the bytes sent");
    } catch (error) {
      if (!(error instanceof NetError && error.code === "UNSUPPORTED")) throw error;
    }
    assertEqual(await socket.sendTo(discard, "hello"), 5, "the bytes sent");
  });

  plan.must("UDPSOCKET_SENDTO_REPEAT", async (bench) => {
    const socket = bench.udp();
    for (let count = 0; count < 100; count++) {
      assertEqual(await socket.sendTo(bench.service("UDP", "discard"), "hello"), 5, "the bytes sent");
    }
  });

  echoCases(plan, true);
  echoCases(plan, false);

  plan.should("UDPSOCKET_RECV_TIMEOUT", async (bench) => {
    const socket = bench.udp();
    await socket.connect(bench.service("UDP", "echo"));
    await checkReceiveTimeout(bench, socket);
  });

  plan.should("UDPSOCKET_SENDTO_TIMEOUT", async (bench) => {
    const socket = bench.udp();
    await socket.connect(bench.service("UDP", "discard"));
    for (const timeout of [Infinity, 1000]) {
      socket.timeout = timeout;
      assertEqual(await bench.timed(0, 100, () => socket.send(bench.packet(100))), 100, "the bytes sent");
    }
  });
}

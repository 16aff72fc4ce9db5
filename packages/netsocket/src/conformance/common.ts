import { assertBetween, assertEqual } from "@solder-os/testing";
import { SocketAddress } from "../address.js";
import type { Socket } from "../socket.js";
import type { StreamSocket } from "../stream-socket.js";
import type { UdpSocket } from "../udp-socket.js";
import { assertCode, type Bench, codeFrom, type Kind, type Plan } from "./rig.js";

/** A stack that allows more has no limit. */
const MOST_SOCKETS = 100_000;

async function countSockets(bench: Bench, kind: Kind): Promise<number> {
  const sockets: Socket[] = [];
  let code = "OK";
  while (code === "OK" && sockets.length <= MOST_SOCKETS) {
    code = await codeFrom(() => sockets.push(bench.open(kind)));
  }
  for (const socket of sockets) socket.close();
  assertEqual(code === "NO_SOCKET" || code === "NO_MEMORY", true, `that ${code} says there are no more`);
  return sockets.length;
}

export function openCases(plan: Plan, kind: Kind): void {
  const isRequired = kind !== "TLS";
  plan.add(`${kind}SOCKET_OPEN_DESTRUCT`, isRequired, async (bench) => {
    for (let count = 0; count < 1000; count++) {
      using socket = bench.unopened(kind);
      await assertCode("OK", () => socket.open(bench.rig.network));
    }
  });

  plan.add(`${kind}SOCKET_OPEN_LIMIT`, isRequired, async (bench) => {
    const count = await countSockets(bench, kind);
    assertBetween(count, 4, MOST_SOCKETS, "the count of sockets");
    assertEqual(await countSockets(bench, kind), count, "the second count");
  });

  plan.add(`${kind}SOCKET_OPEN_TWICE`, isRequired, (bench) => {
    const socket = bench.open(kind);
    return assertCode("PARAMETER", () => socket.open(bench.rig.network));
  });

  if (kind === "TLS") return;
  plan.must(`${kind}SOCKET_OPEN_CLOSE_REPEAT`, (bench) => {
    const socket = bench.unopened(kind);
    for (let count = 0; count < 2; count++) {
      socket.open(bench.rig.network);
      assertEqual(socket.isOpen, true, "isOpen");
      socket.close();
      assertEqual(socket.isOpen, false, "isOpen");
    }
  });
}

export function bindCases(plan: Plan, kind: Kind): void {
  const ownAddress = ({ rig }: Bench): SocketAddress =>
    new SocketAddress(rig.network.settings.address, rig.freePort);

  function binds(name: string, local: (bench: Bench) => SocketAddress | number): void {
    plan.should(`${kind}SOCKET_${name}`, async (bench) => {
      const socket = bench.open(kind);
      await socket.bind(local(bench));
      assertEqual(socket.localAddress?.port, bench.rig.freePort, "the port");
    });
  }

  function refuses(name: string, ifIpv4: string, ifIpv6: string): void {
    plan.should(`${kind}SOCKET_${name}`, (bench) => {
      const address = new SocketAddress(ownAddress(bench).family === 4 ? ifIpv4 : ifIpv6, bench.rig.freePort);
      return assertCode("PARAMETER", () => bench.open(kind).bind(address));
    });
  }

  binds("BIND_PORT", ({ rig }) => rig.freePort);
  binds("BIND_ADDRESS_PORT", (bench) => SocketAddress.parse(ownAddress(bench).toString()));
  binds("BIND_ADDRESS", ownAddress);
  binds(
    "BIND_ADDRESS_NULL",
    (bench) => new SocketAddress(ownAddress(bench).bytes.fill(0), bench.rig.freePort),
  );
  refuses("BIND_ADDRESS_INVALID", "190.2.3.4", "fe80::ff01");
  refuses("BIND_WRONG_TYPE", "fe80::ff01", "190.2.3.4");

  plan.should(`${kind}SOCKET_BIND_PORT_FAIL`, async (bench) => {
    await bench.open(kind).bind(bench.rig.freePort);
    await assertCode("PARAMETER", () => bench.open(kind).bind(bench.rig.freePort));
  });

  plan.should(`${kind}SOCKET_BIND_UNOPENED`, (bench) =>
    assertCode("NO_SOCKET", () => bench.unopened(kind).bind(bench.rig.freePort)),
  );
}

/** The plan's NULL and empty hosts. */
export function badDestinations(port: number): { host: string; port: number }[] {
  return [
    { host: undefined as unknown as string, port },
    { host: "", port },
    { host: "", port: 0 },
  ];
}

export const BURST_SIZES = [100, 200, 300, 120, 500];
export const LONGEST_ECHO = 1200;

/** The plan's RECV_TIMEOUT, on a socket that is connected to the echo service. */
export async function checkReceiveTimeout(bench: Bench, socket: UdpSocket | StreamSocket): Promise<void> {
  socket.timeout = 100;
  let received = 0;
  for (let round = 1; round <= 10; round++) {
    assertEqual(await socket.send(bench.packet(100), { timeout: bench.patienceMs }), 100, "the bytes sent");
    received += await bench.receiveOrTimeOut(5, (buffer) => socket.receive(buffer));
    assertBetween(received, 0, round * 100, "the bytes received");
  }
  assertBetween(received, 500, 1000, "the bytes received");
}

// @needs iproute2 ping dnsmasq inetd python
import { randomFillSync } from "node:crypto";
import { standardClock } from "@solder-os/hal/standard";
import { EthernetInterface, TcpSocket, UdpSocket } from "@solder-os/netsocket";
import { IpStack } from "@solder-os/netstack";
import { ipv6 } from "@solder-os/netstack/ipv6";
import { beforeAll, describe, expect, test } from "vitest";
import { LINUX, makeNamespace, PORTS, until, WITH_NAMESPACES } from "../../netstack/test/namespace.js";
import { openTap } from "../../netstack/test/tap.js";
import { borderRouter } from "../src/index.js";
import { SimulatedMesh } from "../src/sim/index.js";
import { keepRealTime, PREFIX, pattern } from "./rig.js";

const FAR = "2001:db8:1::3";
const PATIENT = { timeout: 60_000 };

describe("through the border router, from two hops into the mesh", WITH_NAMESPACES, () => {
  let namespace = {};
  let far = {};

  beforeAll(async () => {
    namespace = await makeNamespace();
    await Promise.all([namespace.startDnsmasq(), namespace.startInetd()]);
    await namespace.run("ip", "route", "add", PREFIX, "via", "fe80::ff:fe00:1", "dev", "tap0");
    const network = new SimulatedMesh({ range: 15 });
    // The border router is on real time, as Linux is.
    const stack = new IpStack({ clock: standardClock, random: randomFillSync, ipv6 });
    const ethernet = new EthernetInterface(stack, openTap(namespace), { ipv4: false });
    const stopTime = keepRealTime(network);
    await ethernet.connect();
    await until("SLAAC", () => ethernet.state === "global");
    network.addNode({ stack, role: borderRouter({ prefix: PREFIX, backbone: ethernet }) });
    network.addNode({ x: 10 });
    far = network.addNode({ x: 20 }).mesh;
    await Promise.all(network.nodes.map(({ mesh }) => mesh.connect(PATIENT)));
    return async () => {
      stopTime();
      for (const each of [ethernet, ...network.nodes.map(({ mesh }) => mesh)]) each.close();
      await namespace.stop();
    };
  });

  /** With a deadline, it asks again until one is answered. */
  const ping = (...args) =>
    namespace.run("ping", "-n", "-c", "1", "-w", "30", "-i", "2", ...args).catch(({ stdout }) => stdout);

  test.for([56, 1232])("Linux pings a node with %i bytes", async (length) => {
    expect(await ping("-s", `${length}`, FAR)).toContain(`${length + 8} bytes from ${FAR}: icmp_seq=`);
  });

  test("Linux pings the border router's own address in the mesh", async () => {
    expect(await ping("2001:db8:1::1")).toContain("64 bytes from 2001:db8:1::1");
  });

  test("Linux is told of a packet that is too long, out of hops, or for no node", async () => {
    expect(await ping("-s", "1300", "2001:db8:1::2")).toContain("Packet too big: mtu=1280");
    expect(await ping("-t", "1", FAR)).toMatch(/From 2001:db8:1::1 .*Time exceeded/);
    expect(await ping("-t", "2", FAR)).toMatch(/From 2001:db8:1::2 .*Time exceeded/);
    expect(await ping("2001:db8:1::99")).toContain("Address unreachable");
  });

  test("a node looks a name up at the backbone's DNS server, and uses UDP and TCP", async () => {
    expect(far.settings.dnsServers).toEqual([LINUX.ipv6]);
    const echo = { host: "echo6.test", port: PORTS.echo };
    const buffer = new Uint8Array(1500);
    using udp = new UdpSocket(far);
    await udp.sendTo(echo, pattern(200), PATIENT);
    expect(buffer.subarray(0, await udp.receive(buffer, PATIENT))).toEqual(pattern(200));
    using tcp = new TcpSocket(far);
    await tcp.connect(echo, PATIENT);
    await tcp.send(pattern(2000), PATIENT);
    tcp.shutdown();
    const echoed = [];
    for await (const chunk of tcp.chunks()) echoed.push(...chunk);
    expect(Uint8Array.from(echoed)).toEqual(pattern(2000));
  });
});

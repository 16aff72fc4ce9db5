import { IcmpSocket, SocketAddress, TcpSocket, UdpSocket } from "@solder-os/netsocket";
import { IpStack } from "@solder-os/netstack";
import { describe, expect, test } from "vitest";
import { borderRouter, MeshInterface } from "../src/index.js";
import { SimulatedMesh } from "../src/sim/index.js";
import { carry, connectAll, KEY, makeLine, PREFIX, pattern, ping, recordFrames, startLine } from "./rig.js";

function statesOf({ mesh }) {
  const states = [];
  mesh.onChange((state) => states.push(state));
  return states;
}

describe("joining", () => {
  test("reports local and then global, with its addresses, parent and DNS server", async () => {
    const network = makeLine(3, { root: { dnsServers: ["2001:db8::53"] } });
    const [root, , far] = network.nodes;
    const states = statesOf(far);
    await connectAll(network);
    expect(states).toEqual(["connecting", "local", "global"]);
    expect(far.mesh.settings).toMatchObject({
      address: "2001:db8:1::3",
      ipv6Addresses: ["fe80::3%mesh0", "2001:db8:1::3"],
      macAddress: "02:00:00:00:00:00:00:03",
      dnsServers: ["2001:db8::53"],
    });
    expect([far.mesh.parent, far.mesh.borderRouter]).toEqual(["fe80::2%mesh0", "2001:db8:1::1"]);
    expect(root.mesh.routes).toEqual([
      { address: "2001:db8:1::2", parent: "2001:db8:1::1", hops: 1 },
      { address: "2001:db8:1::3", parent: "2001:db8:1::2", hops: 2 },
    ]);
  });

  test("with no border router, neighbours reach each other, and nothing else", async () => {
    const network = new SimulatedMesh();
    const [first, second] = [network.addNode(), network.addNode()];
    for (const { mesh } of network.nodes) mesh.tryConnect();
    await network.advance(10_000);
    expect(second.mesh.state).toBe("local");
    await ping(network, first, "fe80::2%mesh0");
    await expect(ping(network, first, "2001:db8::1")).rejects.toMatchObject({ code: "NO_CONNECTION" });
  });

  test.for([
    ["another channel", { channel: 11 }, "it hears no router"],
    ["another PAN", { panId: 1 }, "it hears no router"],
    ["no key", { security: "none" }, "another key or level of security"],
  ])("with %s, connect times out, says why, and turns the radio off", async ([, options, cause]) => {
    const network = makeLine(2, { each: (index) => (index === 1 ? options : {}) });
    const [root, { mesh }] = network.nodes;
    root.mesh.tryConnect();
    await expect(network.run(mesh.connect({ timeout: 20_000 }))).rejects.toThrow(cause);
    expect([mesh.state, mesh.settings.address]).toEqual(["disconnected", ""]);
  });

  test("a leaf is nobody's parent", async () => {
    const network = makeLine(3, { each: (index) => (index === 1 ? { role: "leaf" } : {}) });
    for (const { mesh } of network.nodes) mesh.tryConnect();
    await network.advance(120_000);
    expect(network.nodes.map(({ mesh }) => mesh.state)).toEqual(["global", "global", "local"]);
  });

  test("a full table of routes refuses a node, which gets in once another's entry has ended", async () => {
    const network = await startLine(2, { root: { routes: 1 } });
    const late = network.addNode({ y: 5 });
    await expect(network.run(late.mesh.connect({ timeout: 15_000 }))).rejects.toThrow(
      "table of routes may be full",
    );
    network.nodes[1].mesh.close();
    await network.run(late.mesh.connect(), 70 * 60_000);
  });

  test("a router with no room for a registration still routes for a node that has RPL", async () => {
    const network = await startLine(2, { each: () => ({ registrations: 1 }) });
    await connectAll(network, [
      network.addNode({ x: 20, role: "leaf" }),
      network.addNode({ x: 21, role: "leaf" }),
    ]);
    for (const node of network.nodes.slice(2)) await ping(network, network.nodes[0], node);
  });

  test("a crowd joins through each other when the border router's table of neighbours is full", async () => {
    const network = makeLine(12, {
      range: Infinity,
      each: (index) => (index === 0 ? { neighbours: 3 } : {}),
    });
    await network.run(Promise.all(network.nodes.map(({ mesh }) => mesh.connect({ timeout: 90_000 }))));
    expect(network.nodes[0].mesh.routes.filter(({ hops }) => hops === 1)).toHaveLength(3);
  });

  test("stays global for three hours, and is then nearly silent", async () => {
    const network = await startLine(3);
    const states = statesOf(network.nodes[2]);
    await network.advance(170 * 60_000);
    const frames = recordFrames(network);
    await network.advance(10 * 60_000);
    expect(states).toEqual([]);
    expect(frames.length).toBeLessThan(130);
    await ping(network, network.nodes[0], network.nodes[2]);
  });

  test("leaves nothing running once it is closed", async () => {
    const network = await startLine(3);
    for (const { mesh } of network.nodes) mesh.close();
    await network.advance(1000);
    expect(network.time.nextNs).toBeUndefined();
  });
});

describe("short addresses", () => {
  test.for([{}, { security: "none" }])("carry packets both ways, with %o", async (options) => {
    const network = await startLine(3, { each: (index) => ({ shortAddress: index, ...options }) });
    const [root, , far] = network.nodes;
    expect(far.mesh.settings.address).toBe("2001:db8:1::ff:fe00:2");
    expect(await carry(network, root, far, pattern(300))).toEqual(pattern(300));
    expect(await carry(network, far, root, pattern(300))).toEqual(pattern(300));
  });

  test("a node whose address is taken, out of its earshot, falls back to its EUI-64", async () => {
    const network = await startLine(4, { each: (index) => (index === 1 ? { shortAddress: 7 } : {}) });
    const twin = network.addNode({ x: 40, shortAddress: 7 });
    await connectAll(network, [twin]);
    expect(twin.mesh.settings.address).toBe("2001:db8:1::5");
    await ping(network, twin, network.nodes[1]);
  });
});

describe("sockets", () => {
  test.for([0, 1, 60, 79, 80, 81, 500, 1231, 1232])(
    "UDP carries %i bytes up, down and across",
    async (length) => {
      const network = await startLine(4);
      const [root, near, , far] = network.nodes;
      for (const [from, to] of [
        [far, root],
        [root, far],
        [near, far],
      ])
        expect(await carry(network, from, to, pattern(length))).toEqual(pattern(length));
    },
  );

  test("the longest packet goes 24 hops down, at the highest level of security", async () => {
    const network = await startLine(25, { level: 7 });
    expect(await carry(network, network.nodes[0], network.nodes[24], pattern(1232))).toEqual(pattern(1232));
  });

  test("TCP carries 20 KB over three lossy hops", async () => {
    const network = await startLine(4, { loss: 0.1 });
    const [root, , , far] = network.nodes;
    const listener = new TcpSocket(far.mesh);
    listener.bind(80);
    await network.run(listener.listen());
    const received = listener.accept().then(async (socket) => {
      const chunks = [];
      for await (const chunk of socket.chunks()) chunks.push(...chunk);
      return Uint8Array.from(chunks);
    });
    const client = new TcpSocket(root.mesh);
    await network.run(client.connect(new SocketAddress(far.mesh.settings.address, 80)));
    await network.run(client.send(pattern(20_000)));
    client.close();
    expect(await network.run(received, 60_000)).toEqual(pattern(20_000));
  });

  test("a sender waits while the queue is full, and loses nothing", async () => {
    const network = await startLine(2);
    const [root, node] = network.nodes;
    const [receiver, sender] = [new UdpSocket(root.mesh), new UdpSocket(node.mesh)];
    receiver.bind(9);
    const to = new SocketAddress(root.mesh.settings.address, 9);
    const sent = (async () => {
      for (let index = 0; index < 100; index++) await sender.sendTo(to, Uint8Array.of(index));
    })();
    const got = [];
    for (const buffer = new Uint8Array(1); got.length < 100; got.push(buffer[0]))
      await network.run(receiver.receive(buffer));
    await sent;
    expect(got).toEqual(Array.from({ length: 100 }, (_, index) => index));
  });

  test.for([
    ["runs out of hops", "2001:db8:1::1", 1, [3, 0], "2001:db8:1::2"],
    ["is for no node", "2001:db8:1::99", 64, [1, 3], "2001:db8:1::1"],
    ["has no way out", "2001:db8:2::1", 64, [1, 0], "2001:db8:1::1"],
  ])(
    "a packet that %s is answered with an ICMP error",
    async ([, address, hopLimit, typeAndCode, router]) => {
      const network = await startLine(3);
      const [icmp, udp] = [new IcmpSocket(network.nodes[2].mesh), new UdpSocket(network.nodes[2].mesh)];
      udp.trySendTo(new SocketAddress(address, 9), "lost", { hopLimit });
      const buffer = new Uint8Array(200);
      const { from } = await network.run(icmp.receiveFrom(buffer));
      expect([[...buffer.subarray(0, 2)], from.address]).toEqual([typeAndCode, router]);
    },
  );
});

describe("repair", () => {
  const isAllGlobal = (nodes) => nodes.every(({ mesh }) => mesh.state === "global");

  test("nodes behind a dead router become local, keep their addresses, and rejoin when it is back", async () => {
    const network = await startLine(4);
    const [root, near, , far] = network.nodes;
    const states = statesOf(far);
    near.mesh.close();
    await network.advance(300_000);
    expect([states, far.mesh.settings.address]).toEqual([["local"], "2001:db8:1::4"]);
    await connectAll(network);
    expect(states).toEqual(["local", "global"]);
    await ping(network, root, far);
  });

  test("a node takes its own former child as its parent, when that is the only way left", async () => {
    const network = new SimulatedMesh({ range: 11 });
    const ring = Array.from({ length: 8 }, (_, index) => (index * Math.PI) / 4);
    for (const [index, angle] of ring.entries()) {
      const role = index === 0 ? borderRouter({ prefix: PREFIX }) : "router";
      network.addNode({ x: 13 * Math.cos(angle), y: 13 * Math.sin(angle), role });
    }
    await connectAll(network);
    network.nodes[1].mesh.close();
    await network.advance(60_000);
    expect(network.nodes[2].mesh.parent).toBe("fe80::4%mesh0");
    await ping(network, network.nodes[0], network.nodes[2]);
  });

  test.for([1, 2, 3, 4, 5, 6])(
    "siblings that lose their only parent end in no loop, from seed %i",
    async (seed) => {
      const network = await startLine(2, { seed });
      const siblings = [0, 1, 2, 3, 4].map((y) => network.addNode({ x: 20, y }));
      await connectAll(network, siblings);
      await network.advance(10_000);
      network.nodes[1].mesh.close();
      for (const { mesh } of siblings)
        new UdpSocket(mesh).trySendTo(new SocketAddress("2001:db8:1::1", 9), "lost");
      await network.advance(20_000);
      expect(siblings.map(({ mesh }) => mesh.state)).toEqual(siblings.map(() => "local"));
    },
  );

  test("prefers two good hops to one bad one", async () => {
    const network = makeLine(3, { range: 25 });
    network.medium.lossBetween = (from, to) => (Math.abs(from.position.x - to.position.x) > 15 ? 0.55 : 0);
    await connectAll(network);
    await network.advance(900_000);
    expect(network.nodes[2].mesh.parent).toBe("fe80::2%mesh0");
  });

  test.for([0, 3])(
    "a border router that restarts, after %i global repairs, gets its routes back",
    async (repairs) => {
      const network = await startLine(4);
      const [root, , , far] = network.nodes;
      for (let count = 0; count < repairs; count++) {
        root.mesh.repair();
        await network.advance(20_000);
        expect(isAllGlobal(network.nodes)).toBe(true);
      }
      await network.run(root.mesh.disconnect());
      await connectAll(network, [root]);
      await network.advance(45_000);
      await ping(network, root, far);
    },
  );

  test.for([
    ["is idle", Infinity],
    ["sends too often to need a probe", 5],
  ])("a border router that restarts gets back its route to a leaf that %s", async ([, periodSeconds]) => {
    const network = await startLine(2, { each: (index) => (index === 1 ? { role: "leaf" } : {}) });
    const [root, leaf] = network.nodes;
    const socket = new UdpSocket(leaf.mesh);
    new UdpSocket(root.mesh).bind(9);
    for (let restarts = 0; restarts < 3; restarts++) {
      await network.run(root.mesh.disconnect());
      await connectAll(network, [root]);
      for (let second = 1; second <= 50; second++) {
        if (second % periodSeconds === 0) socket.trySendTo(new SocketAddress("2001:db8:1::1", 9), "reading");
        await network.advance(1000);
      }
      await ping(network, root, leaf);
    }
  });

  test("nodes move to a new border router, with another prefix", async () => {
    const network = await startLine(3);
    network.nodes[0].mesh.close();
    const root = network.addNode({ role: borderRouter({ prefix: "fd00:2::/64" }) });
    root.mesh.tryConnect();
    await network.advance(120_000);
    expect(network.nodes[2].mesh.settings.ipv6Addresses).toEqual(["fe80::3%mesh0", "fd00:2::3"]);
    await ping(network, root, network.nodes[2]);
  });
});

describe("refuses", () => {
  const counters = { load: () => 0, save() {} };

  test.for([
    [{ security: undefined }, 'a key and counters, or "none"'],
    [{ security: "open" }, 'a key and counters, or "none"'],
    [{ security: { key: KEY } }, "security needs counters"],
    [{ security: { key: KEY.slice(1), counters } }, "32 hexadecimal digits"],
    [{ security: { key: `${KEY.slice(1)}g`, counters } }, "32 hexadecimal digits"],
    [{ security: { key: new Uint8Array(32), counters } }, "must be 16 bytes"],
    [{ security: { key: KEY, counters, level: 4 } }, "level must be an integer from 5 to 7, but is 4"],
    [{ channel: 27 }, "channel must be an integer from 11 to 26, but is 27"],
    [{ panId: 0xffff }, "panId must be"],
    [{ shortAddress: 0xffff }, "shortAddress must be"],
    [{ role: "border-router" }, "what borderRouter gives"],
  ])("the options %o", ([options, message]) => {
    const network = new SimulatedMesh();
    const { radio } = network.addNode();
    expect(() => new MeshInterface(network.createStack(), radio, { security: "none", ...options })).toThrow(
      message,
    );
  });

  test.for([
    [{ prefix: "2001:db8::" }, "a prefix is such as"],
    [{ prefix: "fe80::/64" }, "a prefix is such as"],
    [{ prefix: "2001:db8::/48" }, "must have 64 bits, but has 48"],
    [{ prefix: "2001:db8::1/64" }, "bits set beyond its length"],
    [{ prefix: PREFIX, dnsServers: ["192.0.2.1"] }, "needs a routed IPv6 address"],
  ])("a border router with %o", ([options, message]) => {
    expect(() => borderRouter(options)).toThrow(message);
  });

  test("a stack without IPv6, and a backbone on another stack", () => {
    const network = new SimulatedMesh();
    expect(() => network.addNode({ stack: new IpStack(network) })).toThrow("the option ipv6");
    const role = borderRouter({ prefix: PREFIX, backbone: network.addNode().mesh });
    expect(() => network.addNode({ role })).toThrow("the mesh's own stack");
  });
});

// The broker is a script, on virtual time.
import { HeapBlockDevice } from "@solder-os/blockdevice";
import { TDBStore } from "@solder-os/kvstore";
import { generate, parser } from "mqtt-packet";
import { expect, test } from "vitest";
import { twoHosts } from "../../netstack/test/two-hosts.js";
import { MqttClient } from "../src/index.js";

const REPLIES = { pubrel: "pubcomp", unsubscribe: "unsuback", pingreq: "pingresp" };

function usualReply({ cmd, qos, messageId, subscriptions }, broker) {
  if (cmd === "connect") return { cmd: "connack", returnCode: 0, reasonCode: 0, ...broker.connack };
  if (cmd === "subscribe") return { cmd: "suback", messageId, granted: [subscriptions[0].qos] };
  const reply = cmd === "publish" ? [undefined, "puback", "pubrec"][qos] : REPLIES[cmd];
  return reply && { cmd: reply, messageId, granted: [0] };
}

/** `broker.reply` may give a packet, or null for none. `log` has each packet that came, in short. */
async function setUp(options = {}) {
  const hosts = await twoHosts();
  const { network, clock, listener, open } = hosts;
  const format = { protocolVersion: options.version === "5" ? 5 : 4 };
  const seconds = () => Math.round(clock.nowUs() / 1e6);
  const broker = { log: [], times: [], connack: {}, reply: () => undefined };
  broker.send = (packet) => void broker.socket.send(generate(packet, format)).catch(() => {});
  async function serve(socket) {
    broker.socket = socket;
    const packets = parser(format).on("packet", (packet) => {
      const { cmd, messageId, payload, dup } = packet;
      broker.log.push([cmd, messageId, payload?.toString(), dup && "again"].filter(Boolean).join(" "));
      broker.times.push(clock.nowUs() / 1e6);
      const reply = broker.reply(packet);
      const sent = reply === undefined ? usualReply(packet, broker) : reply;
      if (sent) broker.send(sent);
    });
    for await (const chunk of socket) packets.parse(Buffer.from(chunk));
    socket.close();
  }
  void (async () => {
    for await (const socket of listener.connections()) serve(socket).catch(() => {});
  })();
  const errors = [];
  const newClient = () =>
    Object.assign(new MqttClient({ open, clock, clientId: "a", ...options }), {
      onError: (error) => errors.push(error.message),
    });
  const pass = (ms) => network.run(hosts.pause(ms));
  return {
    ...hosts,
    run: (call) => network.run(call),
    pass,
    seconds,
    broker,
    errors,
    newClient,
    client: newClient(),
  };
}

const newStore = () => new TDBStore(new HeapBlockDevice({ size: 32_768, eraseSize: 4096 }));

test("after a reset, each stored message goes on from where it was, in order, in either version", async () => {
  const store = newStore();
  const before = await setUp({ store });
  before.broker.reply = ({ cmd, messageId }) =>
    cmd === "connect" || (cmd === "publish" && messageId === 2) ? undefined : null;
  await before.run(before.client.connect());
  for (const [index, qos] of [1, 2, 0, 2].entries()) before.client.tryPublish("t", `m${index}`, { qos });
  await before.pass(1000);
  expect(before.broker.log.slice(1)).toEqual([
    "publish 1 m0",
    "publish 2 m1",
    "publish m2",
    "publish 3 m3",
    "pubrel 2",
  ]);

  const { client, broker, run } = await setUp({ store, version: "5" });
  broker.connack = { sessionPresent: true };
  client.tryPublish("t", "m4", { qos: 1 });
  client.start();
  await run(client.flush());
  expect(broker.log.slice(1)).toEqual([
    "publish 1 m0 again",
    "pubrel 2",
    "publish 3 m3 again",
    "publish 4 m4",
    "pubrel 3",
  ]);
  expect([...store.keys()]).toEqual([]);
});

test("reads the stored format, and names a key that is not in it", async () => {
  const store = newStore();
  store.set("mqtt.out7", Uint8Array.of(1, 0, 0, 7, 0, 0, 0, 1, 0x32, 7, 0, 1, 0x74, 0, 7, 0, 0x78));
  const { client, broker, run, newClient } = await setUp({ store });
  await run(client.connect().then(() => client.flush()));
  expect(broker.log).toEqual(["connect", "publish 7 x again"]);
  store.set("mqtt.outside", "ours");
  expect(newClient).toThrow("the key mqtt.outside holds no queued message");
});

test("a message of QoS 2 is delivered once, though it comes again after a reset", async () => {
  const { client, broker, run, pass, newClient } = await setUp({ store: newStore() });
  const got = [];
  const message = { cmd: "publish", topic: "t", payload: "x", qos: 2, messageId: 5 };
  broker.connack = { sessionPresent: true };
  for (const [each, packets] of [
    [() => client, [message, message]],
    [newClient, [message, { cmd: "pubrel", messageId: 5 }, message]],
  ]) {
    const current = each();
    current.onMessage = () => got.push(packets.length);
    await run(current.connect());
    for (const packet of packets) broker.send(packet);
    await pass(1000);
    current.close();
  }
  expect(got).toEqual([2, 3]);
  expect(broker.log.join()).toBe("connect,pubrec 5,pubrec 5,connect,pubrec 5,pubcomp 5,pubrec 5");
});

test("a full queue holds callers back in order, and no more are in flight than the broker allows", async () => {
  const { client, broker, run, pass } = await setUp({ version: "5", queueMessages: 3, queueBytes: 60 });
  broker.connack = { properties: { receiveMaximum: 2 } };
  broker.reply = ({ cmd }) => (cmd === "publish" ? null : undefined);
  await run(client.connect());
  const payloads = ["a", "b", "c".repeat(40), "d"];
  const calls = payloads.map((payload) => client.publish("t", payload, { qos: 1 }));
  await pass(1000);
  expect([client.queued, client.tryPublish("t", "e"), broker.log.length]).toEqual([2, false, 3]);
  broker.reply = () => undefined;
  for (const messageId of [1, 2]) broker.send({ cmd: "puback", messageId });
  await run(Promise.all(calls));
  expect(broker.log.slice(1).map((line) => line.split(" ")[2])).toEqual(payloads);
  await expect(client.publish("t", "x".repeat(60))).rejects.toMatchObject({ code: "TOO_LARGE" });

  broker.reply = () => null;
  for (let count = 0; count < 3; count++) expect(client.tryPublish("t", "", { qos: 1 })).toBe(true);
  await pass(1000);
  expect(broker.log).toHaveLength(1 + payloads.length + 2);
});

test("pings when idle, and even while it only sends, and comes back when no answer does", async () => {
  const { client, broker, run, pass, errors } = await setUp({
    keepAliveSeconds: 10,
    responseTimeoutMs: 5000,
  });
  await run(client.connect());
  await pass(25_000);
  broker.reply = ({ cmd }) => (cmd === "pingreq" ? null : undefined);
  for (let count = 0; count < 4; count++) await run(client.publish("t", "")).then(() => pass(3000));
  const pings = broker.times.filter((_, index) => broker.log[index] === "pingreq");
  expect(pings.map((time) => Math.round(time - broker.times[0]))).toEqual([10, 20, 30]);
  expect([errors, client.state]).toEqual([["the broker did not answer in 5000 ms"], "connected"]);
});

test("backs off exponentially with jitter, also from a broker that hangs up after accepting", async () => {
  const { client, broker, pass } = await setUp({ longestRetryMs: 8000 });
  broker.reply = () => void queueMicrotask(() => broker.socket.close());
  client.start();
  await pass(30_000);
  const gaps = broker.times.slice(1, 6).map((time, index) => time - broker.times[index]);
  for (const [index, most] of [1, 2, 4, 8, 8].entries())
    expect(gaps[index] / most - 0.875).toBeCloseTo(0, 0.55);
});

test("subscribes again only if the broker has lost the session", async () => {
  const { client, broker, run, pass } = await setUp();
  const granted = client.subscribe("a", () => {}, { qos: 1 });
  await run(client.connect());
  expect(await run(granted)).toBe(1);
  for (const sessionPresent of [true, false]) {
    broker.connack = { sessionPresent };
    broker.socket.close();
    await pass(5000);
  }
  await run(client.unsubscribe("a").then(() => client.disconnect()));
  await pass(5000);
  expect(broker.log.join()).toBe("connect,subscribe 1,connect,connect,subscribe 2,unsubscribe 3,disconnect");
});

test.each([
  ["QoS not supported", { maximumQoS: 0 }, undefined],
  ["retain not supported", { retainAvailable: false }, undefined],
  ["packet too large", { maximumPacketSize: 20 }, undefined],
  ["not authorized", {}, { cmd: "puback", messageId: 1, reasonCode: 0x87 }],
])(
  "a message that is refused as %s leaves the queue, and the next goes out",
  async (cause, properties, reply) => {
    const { client, broker, run } = await setUp({ version: "5" });
    broker.connack = { properties };
    broker.reply = ({ qos }) => (qos === 1 ? reply : undefined);
    await run(client.connect());
    await expect(run(client.publish("t", "x".repeat(20), { qos: 1, retain: true }))).rejects.toThrow(cause);
    await run(client.publish("t", ""));
    expect(client.queued).toBe(0);
  },
);

test("a message that is too long is dropped, reported and acknowledged", async () => {
  const { client, broker, run, pass, errors } = await setUp({ maximumPacketBytes: 128 });
  const lengths = [];
  client.onMessage = ({ payload }) => lengths.push(payload.length);
  await run(client.connect());
  for (const [messageId, length] of [
    [1, 50_000],
    [2, 5],
  ])
    broker.send({ cmd: "publish", topic: "t", payload: Buffer.alloc(length), qos: 1, messageId });
  await pass(10_000);
  expect([lengths, broker.log.slice(1), errors]).toEqual([
    [5],
    ["puback 1", "puback 2"],
    [expect.stringContaining("50005 bytes")],
  ]);
});

test.each([
  ["bad user name or password", ({ broker }) => Object.assign(broker.connack, { returnCode: 4 })],
  ["did not answer", ({ broker }) => Object.assign(broker, { reply: () => null })],
  ["Is it an MQTT broker?", ({ broker }) => Object.assign(broker, { reply: () => ({ cmd: "pingresp" }) })],
  ["the peer refused", ({ listener }) => listener.close()],
])("connect rejects with %s, and stops", async (cause, spoil) => {
  const rig = await setUp();
  spoil(rig);
  await expect(rig.run(rig.client.connect())).rejects.toThrow(cause);
  await rig.pass(100_000);
  expect([rig.client.state, rig.broker.log.length <= 1]).toEqual(["disconnected", true]);
});

test("closing settles what waits, and keeps the queue for the next start", async () => {
  const { client, broker, run } = await setUp();
  const signal = AbortSignal.abort(new Error("never"));
  await expect(client.publish("t", "no", { signal })).rejects.toThrow("never");
  await expect(run(client.publish("t", "late", { qos: 1, timeout: 100 }))).rejects.toMatchObject({
    kind: "timeout",
  });
  const waiting = [client.publish("t", "kept", { qos: 1 }), client.connect(), client.flush()];
  client.close();
  expect((await Promise.allSettled(waiting)).map(({ reason }) => reason.code)).toEqual([
    "CLOSED",
    "CLOSED",
    "CLOSED",
  ]);
  await run(client.connect().then(() => client.flush()));
  expect(broker.log).toEqual(["connect", "publish 1 late", "publish 2 kept"]);
});

test.each([
  [{ version: 5 }, "version must be"],
  [{ cleanSession: false }, "needs a clientId"],
  [{ password: "p" }, "needs a username"],
  [{ keepAliveSeconds: 1.5 }, "keepAliveSeconds must be an integer"],
  [{ clientId: "a\0" }, "clientId has a control character"],
  [{ will: { topic: "#", payload: "" } }, "has no + or #"],
])("refuses the options %j", (options, message) => {
  expect(() => new MqttClient({ open() {}, ...options })).toThrow(message);
});

test("a message of QoS 2 whose session is lost before its release is not reported as sent", async () => {
  const { client, broker, run } = await setUp();
  broker.reply = ({ cmd }) => (cmd === "pubrel" ? (broker.socket.close() ?? null) : undefined);
  await run(client.connect());
  await expect(run(client.publish("t", "one", { qos: 2 }))).rejects.toThrow("QoS 2 may have been lost");
});

test("after a lost CONNACK, it subscribes again, and takes a new message that has an old ID", async () => {
  const { client, broker, run, pass } = await setUp();
  const got = [];
  const message = (payload, dup = false) => ({
    cmd: "publish",
    topic: "t",
    payload,
    qos: 2,
    messageId: 1,
    dup,
  });
  await run(Promise.all([client.subscribe("t", ({ payload }) => got.push(payload[0])), client.connect()]));
  broker.send(message("1"));
  await pass(1000);
  broker.connack = { sessionPresent: true };
  broker.reply = () => {
    broker.reply = () => undefined;
    broker.socket.close();
    return null;
  };
  broker.socket.close();
  await pass(10_000);
  for (const packet of [message("1", true), message("2"), message("2")]) broker.send(packet);
  await pass(1000);
  expect(broker.log.join()).toContain("connect,connect,subscribe 2");
  expect(got).toEqual([0x31, 0x32]);
});

test("a message whose handler disconnects is acknowledged first", async () => {
  const { client, broker, run, pass } = await setUp();
  client.onMessage = () => void client.disconnect();
  await run(client.connect());
  broker.send({ cmd: "publish", topic: "t", payload: "sleep", qos: 1, messageId: 9 });
  await pass(1000);
  expect(broker.log).toEqual(["connect", "puback 9", "disconnect"]);
});

// @needs mosquitto
import { spawn } from "node:child_process";
import { once } from "node:events";
import { writeFileSync } from "node:fs";
import { connect } from "node:net";
import { join } from "node:path";
import { fromDuplex } from "@solder-os/events/node";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { folderWith } from "../../build/test/harness.js";
import { freePort } from "../../dns/test/nsd.js";
import { MqttClient } from "../src/index.js";

const textOf = ({ payload }) => Buffer.from(payload).toString();
const until = (check) => vi.waitFor(check, 60_000);

async function startBroker(version, more = "allow_anonymous true") {
  const port = await freePort();
  const file = join(folderWith(), "mosquitto.conf");
  writeFileSync(file, `listener ${port} 127.0.0.1\nmax_queued_messages 0\nset_tcp_nodelay true\n${more}\n`);
  const broker = spawn("mosquitto", ["-c", file], { timeout: 300_000 });
  onTestFinished(() => void broker.kill("SIGKILL"));
  let log = "";
  broker.stderr.on("data", (text) => {
    log += text;
  });
  await until(() => expect(log).toContain("running"));
  return (options = {}) => {
    async function open() {
      client.socket = connect({ port, host: "127.0.0.1", noDelay: true });
      await once(client.socket, "connect");
      return fromDuplex(client.socket);
    }
    const client = new MqttClient({ open, version, firstRetryMs: 1, longestRetryMs: 5, ...options });
    onTestFinished(() => client.close());
    return client;
  };
}

describe.each(["3.1.1", "5"])("MQTT %s with Mosquitto", (version) => {
  test("a retained message reaches a later subscriber, and a will only after a lost connection", async () => {
    const newClient = await startBroker(version);
    const [polite, lost, listener] = ["polite", "lost", "listener"].map((name) =>
      newClient({ will: { topic: `gone/${name}`, payload: name } }),
    );
    await Promise.all([polite, lost, listener].map((client) => client.connect()));
    const properties = {
      contentType: "text/plain",
      responseTopic: "r",
      userProperties: [
        ["a", "1"],
        ["a", "2"],
      ],
    };
    await polite.publish("state/é", "on", { qos: 1, retain: true, properties });
    const got = [];
    await listener.subscribe("#", (message) =>
      got.push([message.topic, textOf(message), message.retain, message.properties]),
    );
    await polite.disconnect();
    lost.close();
    await until(() => expect(got).toHaveLength(2));
    expect(got).toEqual([
      ["state/é", "on", true, version === "5" ? properties : {}],
      ["gone/lost", "lost", false, {}],
    ]);
  });

  test.each([1, 2])(
    "QoS %i keeps its promise for 500 messages, while both connections keep breaking",
    async (qos) => {
      const newClient = await startBroker(version);
      const [sender, receiver] = ["sender", "receiver"].map((clientId) => newClient({ clientId }));
      const got = [];
      await receiver.connect();
      await receiver.subscribe(
        "t",
        (message) => {
          if (got.push(Number(textOf(message))) % 37 === 0) receiver.socket.destroy();
        },
        { qos },
      );
      await sender.connect();
      const sent = Array.from({ length: 500 }, (_, index) => index);
      await Promise.all(
        sent.map((index) =>
          sender.publish("t", `${index}`, { qos }).then(() => index % 23 === 0 && sender.socket.destroy()),
        ),
      );
      await until(() => expect(new Set(got).size).toBe(500));
      expect((qos === 1 ? [...new Set(got)] : got).toSorted((a, b) => a - b)).toEqual(sent);
    },
  );

  test("a refusal says why", async () => {
    const newClient = await startBroker(version, "allow_anonymous false");
    await expect(newClient().connect()).rejects.toMatchObject({
      code: "REFUSED",
      kind: "denied",
      reasonCode: 0x87,
    });
  });
});

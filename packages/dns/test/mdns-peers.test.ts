// @needs iproute2 dnsmasq inetd python
import { cpSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { build } from "../../build/dist/index.js";
import { folderWith } from "../../build/test/harness.js";
import { startQemu, startWatched } from "../../build/test/on-tap.js";
import { makeNamespace, until, WITH_NAMESPACES } from "../../netstack/test/namespace.js";

const PEERS = join(import.meta.dirname, "mdns-peers");

/** Node lists an interface only once it has one. */
const untilCarrier = (namespace) =>
  until("a carrier", async () => (await namespace.run("ip", "link", "show", "tap0")).includes("state UP"));

async function meet(startLamp, { address, untilEnd = /found Büro printer,/ }) {
  const namespace = await makeNamespace();
  onTestFinished(namespace.stop);
  await Promise.all([namespace.startDnsmasq(), namespace.startInetd()]);
  const lamp = await startLamp(namespace);
  await untilCarrier(namespace);
  const bonjour = startWatched(namespace, process.execPath, join(PEERS, "bonjour.js"));
  await lamp.waitFor(/found Büro printer, printer\.local\.:631, queue/);
  await lamp.waitFor(untilEnd);
  expect(lamp.log).toMatch(/printer\.local is 192\.0\.2\.1\s+got Büro printer \(2\)/);
  const [found] = await bonjour.waitFor(/up: .*\n/);
  expect(found).toMatch(new RegExp(`up: Hall lamp, lamp.local:8080, ${address}, /lamp`));
  bonjour.stdin.write("stop\n");
  await lamp.waitFor(/lost Büro printer\s*\n/);
  await bonjour.waitFor(/down: Hall lamp/);
  return lamp;
}

test("in Node, it and bonjour-service find each other", WITH_NAMESPACES, async () => {
  async function start(namespace) {
    namespace
      .start("python3", join(import.meta.dirname, "../../netstack/test/tap.py"), "tap0")
      .stdout.resume();
    await untilCarrier(namespace);
    return startWatched(namespace, process.execPath, join(PEERS, "in-node.js"));
  }
  const lamp = await meet(start, { address: "192.0.2.1" });
  expect(await lamp.ended).toEqual([0, null]);
});

test("in QEMU, it and bonjour-service find each other", WITH_NAMESPACES, async () => {
  const folder = folderWith({});
  cpSync(PEERS, folder, { recursive: true });
  const app = await build({
    entry: join(folder, "on-board.js"),
    target: "mps2-an386",
    out: join(folder, "out"),
  });
  await meet((namespace) => startQemu(namespace, app), {
    address: "192.0.2.[5-9]\\d",
    untilEnd: /reached 192\.0\.2\.1/,
  });
});

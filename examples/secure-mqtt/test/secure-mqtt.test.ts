// @needs mbedtls mosquitto chrony openssl iproute2 dnsmasq renode
import { cpSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, onTestFinished, test } from "vitest";
import { build } from "../../../packages/build/dist/index.js";
import { folderWith } from "../../../packages/build/test/harness.js";
import { startChrony, startQemu, startRenode, startWatched } from "../../../packages/build/test/on-tap.js";
import { WITH_RENODE } from "../../../packages/build/test/renode/harness.js";
import { makeNamespace, WITH_NAMESPACES } from "../../../packages/netstack/test/namespace.js";
import { certify } from "../../../packages/tls/test/authority.js";
import { isThorough } from "../../../scripts/suite/modes.js";
import { skipUnlessSampled } from "../../../scripts/suite/sample.js";
import example from "../solder.json";

const BREAKS = isThorough ? 200 : 16;
const LIMITS = { flash: { size: "256K" }, ram: { size: "96K" } };
const MOSQUITTO = `user root
per_listener_settings true
set_tcp_nodelay true
listener 8884 127.0.0.1
cafile root.pem
certfile broker.pem
keyfile broker.key
require_certificate true
use_identity_as_username true
listener 1883 127.0.0.1
allow_anonymous true
`;

/** The example, with the test's root and names, on boards that are cut down to its limits. */
function copyExample(root) {
  const overrides = {
    ...example.target_overrides["*"],
    broker: "echo.test",
    timeServer: "echo.test",
    periodMs: 20,
  };
  const targets = {
    qemu: { inherits: "mps2-an386", ...LIMITS },
    f429: { inherits: "nucleo-f429zi", ...LIMITS },
  };
  const folder = folderWith({ "solder.json": { ...example, targets, target_overrides: { "*": overrides } } });
  for (const name of ["src", "package.json", "node_modules"])
    cpSync(join(import.meta.dirname, "..", name), join(folder, name), { recursive: true });
  writeFileSync(join(folder, "src/root.pem"), root);
  return join(folder, "src/main.ts");
}

async function startServices(breaks) {
  const namespace = await makeNamespace();
  onTestFinished(namespace.stop);
  const root = certify(namespace.folder, "root");
  certify(namespace.folder, "broker", { signer: "root", names: "DNS:echo.test" });
  const device = certify(namespace.folder, "device", { signer: "root", names: "DNS:device.test" });
  writeFileSync(join(namespace.folder, "mosquitto.conf"), MOSQUITTO);
  const broker = startWatched(namespace, "mosquitto", "-c", "mosquitto.conf");
  const breaker = startWatched(
    namespace,
    process.execPath,
    join(import.meta.dirname, "breaker.js"),
    `${breaks}`,
  );
  await Promise.all([
    namespace.startDnsmasq(),
    broker.waitFor(/running/),
    breaker.waitFor(/ready/),
    startChrony(namespace),
  ]);
  const listener = startWatched(
    namespace,
    "mosquitto_sub",
    "-h",
    "127.0.0.1",
    "-i",
    "listener",
    "-q",
    "1",
    "-t",
    "+/report",
  );
  await broker.waitFor(/as listener/);
  const reports = () => (listener.log.match(/^\{.*\}$/gm) ?? []).map((line) => JSON.parse(line));
  return { namespace, entry: copyExample(root.cert), device, broker, breaker, listener, reports };
}

async function provision(board, device) {
  await board.waitFor(/Paste/, 400);
  board.stdin.write(device.cert + device.key);
}

describe("within 256 KiB of flash and 96 KiB of RAM", WITH_NAMESPACES, () => {
  test(`in QEMU, it loses no acknowledged report through ${BREAKS} broken connections, and neither heap grows`, async () => {
    const { namespace, entry, device, broker, breaker, listener, reports } = await startServices(BREAKS);
    const app = await build({ entry, target: "qemu", out: folderWith(), onWarning() {} });
    expect([app.target.flash.size, app.target.ram.size]).toEqual([256 * 1024, 96 * 1024]);
    const startMs = Date.now();
    const board = startQemu(namespace, app);
    await provision(board, device);
    await board.waitFor(/has report 1\s/);
    await Promise.race([breaker.waitFor(/^0 left/m, 800), board.waitFor(/Uncaught|memory|overflow/, 800)]);
    const last = (board.log.match(/has report/g) ?? []).length + 10;
    await board.waitFor(new RegExp(`has report ${last}\\s`));
    await listener.waitFor(new RegExp(`"number":${last},`));

    const all = reports().filter(({ number }) => number <= last);
    expect([...new Set(all.map(({ number }) => number))]).toEqual(
      Array.from({ length: last }, (_, index) => index + 1),
    );
    expect(board.log).not.toMatch(/Uncaught|memory|overflow/);
    expect(broker.log).toMatch(/as solder-[\da-f:]+ \(p2, c0, k60, u'device'\)/);
    // The time is chrony's, to within what a busy computer delays.
    expect(all[0].timeMs).toBeGreaterThan(startMs);
    expect(Math.abs(all.at(-1).timeMs - Date.now())).toBeLessThan(20_000);
    // A report is made with a connection up, or just after it has broken.
    const most = (some, key) => Math.max(...some.map((report) => report[key]));
    const [early, late] = [all.slice(1, all.length / 2), all.slice(-5)];
    console.log(
      `${last} reports; heap ${most(early, "heap")} then ${most(late, "heap")}; C ${most(early, "tlsHeap")} then ${most(late, "tlsHeap")}`,
    );
    expect(most(late, "heap")).toBeLessThanOrEqual(most(early, "heap") + 64);
    expect(most(late, "tlsHeap")).toBeLessThanOrEqual(most(early, "tlsHeap"));
  }, 1_200_000);

  test("on the F429 in Renode, it publishes, and comes back after a break", WITH_RENODE, async (context) => {
    skipUnlessSampled(context, { oneIn: 4, orChanged: [] });
    const { namespace, entry, device, breaker, listener } = await startServices(1);
    const board = startRenode(namespace, entry, "f429");
    await provision(board, device);
    await Promise.all([breaker.waitFor(/^0 left/m, 300), board.waitFor(/has report 20\s/, 300)]);
    await listener.waitFor(/"number":20,"timeMs":1\d{12},/);
  });
});

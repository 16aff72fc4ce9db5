// @needs mbedtls openssl gcc slirp iproute2
import { randomBytes, randomFillSync } from "node:crypto";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { HeapBlockDevice } from "@solder-os/blockdevice";
import { DeviceKey, SecureStore, TDBStore } from "@solder-os/kvstore";
import { Ppp } from "@solder-os/modem";
import { NetworkInterface, openTls } from "@solder-os/netsocket";
import { IpStack } from "@solder-os/netstack";
import { mbedTls } from "@solder-os/tls";
import { beforeAll, expect, onTestFinished, test } from "vitest";
import { streamOn } from "../../modem/test/cellular/rig.js";
import { needNamespace, slirpWithTls } from "../../modem/test/cellular/slirp.js";
import { joinedRig, receiveAll } from "../../modem/test/rig.js";
import { Servers, startPeers } from "./servers.js";

const folder = mkdtempSync(join(tmpdir(), "solder-tls-"));
let peers = {};

beforeAll(async () => {
  const servers = new Servers("127.0.0.1");
  peers = await startPeers(servers, folder);
  return () => {
    servers.stop();
    rmSync(folder, { recursive: true });
  };
});

async function expectEcho(network, to, version) {
  const tls = mbedTls({ roots: peers.root, version });
  using socket = await openTls(network, to, { tls, serverName: "echo.test" });
  const sent = randomBytes(40_000);
  const [, received] = await Promise.all([socket.send(sent), receiveAll(socket, sent.length)]);
  expect([sent.equals(received), socket.info.version]).toEqual([true, `TLSv${version}`]);
}

test.for(["1.2", "1.3"])("TLS %s runs over PPP, against slirp", async (version, context) => {
  needNamespace(context);
  const ppp = new Ppp(streamOn(slirpWithTls(folder)()), { restartMs: 1000 });
  const network = new NetworkInterface(new IpStack({ random: randomFillSync }).addPointToPoint(ppp));
  onTestFinished(() => {
    network.close();
    ppp.close();
  });
  await network.connect();
  await expectEcho(network, { host: "10.0.2.2", port: 7 }, version);
});

test.for(["1.2", "1.3"])("TLS %s runs over the plain TCP of a modem's model", async (version) => {
  const { wifi, written } = await joinedRig();
  await expectEcho(wifi, { host: "127.0.0.1", port: peers.ports.echo }, version);
  expect(written.filter((line) => line.startsWith("AT+CIPSTART"))).toEqual([
    expect.stringContaining('"TCP"'),
  ]);
});

test("a key from a SecureStore proves the client, and its copy is zeroed", async () => {
  const random = randomFillSync;
  const newStore = () =>
    new TDBStore(new HeapBlockDevice({ size: 32_768, programSize: 1, readSize: 1, eraseSize: 4096 }));
  const rollbackStore = newStore();
  const deviceKey = new DeviceKey(rollbackStore);
  deviceKey.generateRootOfTrust(random);
  const store = new SecureStore({ store: newStore(), rollbackStore, deviceKey, random });
  store.set("key", peers.client.key, { confidential: true });
  const copies = [];
  const key = () => copies[copies.push(store.get("key")) - 1];
  const tls = mbedTls({ roots: peers.root, identity: { certificates: peers.client.cert, key } });
  const { wifi } = await joinedRig();
  using socket = await openTls(
    wifi,
    { host: "127.0.0.1", port: peers.ports.guarded },
    { tls, serverName: "echo.test" },
  );
  const description = "echo.test false client";
  expect(String(await receiveAll(socket, description.length))).toBe(description);
  expect(copies.map((copy) => copy.some((byte) => byte !== 0))).toEqual([false]);
});

import { once } from "node:events";
import { createServer } from "node:net";
import { expect, onTestFinished, test } from "vitest";
import { folderWith, solder } from "./harness.js";

const CONNECT = `import { defaultNetwork } from "@solder-os/board/network";
  const network = defaultNetwork();
  await network.connect();`;

const overrides = (options) => ({ target_overrides: { "*": options } });
const run = (files, ...flags) => solder(["run", "main.ts", "--target", ...flags], { cwd: folderWith(files) });

/** Wires a model of a module to two pins, and lists what it was sent at the end. */
const wired = (model, tx, rx) => `
  import { CellularModel, EspModel } from "@solder-os/modem/sim";
  import { UartPeer } from "@solder-os/sim";
  export async function attach(machine) {
    const line = new UartPeer(machine.time, { tx: machine.pin("${tx}"), rx: machine.pin("${rx}") }, { baudRate: 115200 });
    const module = ${model};
    // The model answers in turns of Node's event loop, so time must not leap.
    setInterval(() => {}, 1);
    line.onByte = (byte) => void module.write(Uint8Array.of(byte));
    process.on("exit", () => process.stderr.write(module.commands?.join("\\n") ?? ""));
    for (const buffer = new Uint8Array(256); ; ) line.send(buffer.slice(0, await module.read(buffer, {})));
  }`;

test.for([["node"], ["nrf52-dk", "--host-network"]])("on %s it is this computer's network", async (place) => {
  const server = createServer((peer) => setTimeout(() => peer.end("hello\n"), 50)).listen(0, "127.0.0.1");
  onTestFinished(() => void server.close());
  await once(server, "listening");
  const source = `import { BufferedStream } from "@solder-os/events"; import { TcpSocket } from "@solder-os/netsocket";
    ${CONNECT}
    const socket = new TcpSocket(network);
    await socket.connect({ host: "127.0.0.1", port: ${server.address().port} }, { timeout: 20_000 });
    console.log(await new BufferedStream(socket).readLine({ timeout: 20_000 }), network === defaultNetwork());
    await network.disconnect();`;
  expect(await run({ "main.ts": source }, ...place)).toMatchObject({ status: 0, stdout: "hello true\n" });
});

test("with the computer's network, the board's random bytes do not follow from the seed", async () => {
  const files = { "main.ts": "console.log(crypto.getRandomValues(new Uint32Array(2)).join());" };
  const [first, second] = await Promise.all([1, 2].map(() => run(files, "nrf52-dk", "--host-network")));
  expect([first.status, first.stdout === second.stdout]).toEqual([0, false]);
});

test("on a board with Ethernet it needs no option, and another board says which to set", async () => {
  const files = {
    "main.ts": `${CONNECT} console.log(network.settings.address); await network.disconnect();`,
  };
  expect(await run(files, "mps2-an386", "--virtual-time")).toMatchObject({
    status: 0,
    stdout: "10.0.2.15\n",
  });
  expect((await run(files, "nrf52-dk", "--sim")).stderr).toContain('no Ethernet: set "defaultNetwork.type"');
});

test("Mbed's keys choose Wi-Fi, its pins and its credentials, which stay text", async () => {
  const point = {
    ssid: 'a"); x',
    password: "correct horse",
    security: "wpa2",
    bssid: "02:00:00:00:00:02",
    channel: 6,
    rssi: -50,
  };
  const files = {
    "main.ts": `${CONNECT} console.log(network.name, network.state);`,
    "main.sim.ts": wired(`new EspModel({ accessPoints: [${JSON.stringify(point)}] })`, "D8", "D2"),
    "mbed_app.json": overrides({
      "target.network-default-interface-type": "WIFI",
      "nsapi.default-wifi-ssid": JSON.stringify(point.ssid),
      "nsapi.default-wifi-password": '"correct horse"',
      "nsapi.default-wifi-security": "WPA_WPA2",
      "esp8266.tx": "ARDUINO_UNO_D8",
      "esp8266.rx": "P1_3",
      "esp8266.rts": "NC",
    }),
  };
  const { stdout, stderr } = await run(files, "nrf52840-dk", "--duration", "20000");
  expect({ stdout, stderr }).toEqual({
    stdout: "wifi global\n",
    stderr: expect.not.stringContaining("warning"),
  });
});

test("solder.json chooses a cellular module, which is given the PIN and the APN", async () => {
  const files = {
    "main.ts": CONNECT,
    "main.sim.ts": wired('new CellularModel({ simPin: "0123", apn: "other" })', "D1", "D0"),
    "solder.json": overrides({
      "defaultNetwork.type": "cellular",
      "defaultNetwork.cellularApn": "internet",
      "defaultNetwork.cellularSimPin": "0123",
    }),
  };
  const { stderr } = await run(files, "nrf52840-dk", "--duration", "60000");
  expect(stderr).toMatch(/AT\+CPIN="0123".*AT\+CGDCONT=1,"IP","internet".*ATD\*99/s);
});

test("in Mbed's file, a credential of 0 is not set", async () => {
  const options = { "nsapi.default-cellular-plmn": 0, "nsapi.default-cellular-apn": '"0"' };
  const cwd = folderWith({ "mbed_app.json": overrides(options) });
  const { stdout } = await solder(["config", "--target", "nrf52840-dk"], { cwd });
  expect(stdout).toContain('cellularApn = "0"');
  expect(stdout).toMatch(/cellularOperator (?!= "0")/);
});

const MESH = { "defaultNetwork.type": "mesh", "defaultNetwork.meshKey": "53".repeat(16) };

test("solder.json chooses a mesh, which the board's radio joins", async () => {
  const files = {
    "main.ts": `${CONNECT} console.log(network.state, network.settings.address); network.close();`,
    "main.sim.ts": `import { borderRouter, keyValueCounters, MeshInterface } from "@solder-os/mesh";
      import { SimulatedMesh } from "@solder-os/mesh/sim";
      import { SimulatedRadio } from "@solder-os/sim";
      export function attach(machine) {
        const other = new SimulatedMesh();
        setInterval(() => other.time.advance(machine.time.nowNs - other.time.nowNs), 1).unref();
        const radio = new SimulatedRadio(machine.air, Uint8Array.of(2, 0, 0, 0, 0, 0, 0, 1));
        const security = { key: "53".repeat(16), counters: keyValueCounters(new Map()) };
        const role = borderRouter({ prefix: "fd00::/64" });
        new MeshInterface(other.createStack(), radio, { security, role, channel: 15 }).tryConnect();
      }`,
    "solder.json": overrides({
      ...MESH,
      "defaultNetwork.meshChannel": 15,
      "defaultNetwork.meshCounterAddress": 0xfe000,
    }),
  };
  expect(await run(files, "nrf52840-dk", "--duration", "20000")).toMatchObject({
    stdout: "global fd00::23:4567:89ab:cdef\n",
  });
});

test.for([
  [{ "defaultNetwork.type": "mesh" }, 'For an open network, set "defaultNetwork.meshSecurity" to "none"'],
  [MESH, 'needs "defaultNetwork.meshCounterAddress"'],
  [{ ...MESH, "defaultNetwork.meshSecurity": "none" }, "Remove one"],
])("a mesh with %j is refused", async ([options, advice]) => {
  const { status, stderr } = await run(
    { "main.ts": CONNECT, "solder.json": overrides(options) },
    "nrf52840-dk",
    "--sim",
  );
  expect([status, stderr]).toEqual([1, expect.stringContaining(advice)]);
});

// Asks the host what to run, and prints a line for each case.
import { board } from "@solder-os/board";
import { EthernetInterface, TcpSocket } from "@solder-os/netsocket";
import { tlsSuite } from "@solder-os/netsocket/conformance";
import { IpStack } from "@solder-os/netstack";
import { collectResults } from "@solder-os/testing";
import { mbedTls } from "@solder-os/tls";
import { layerCases } from "../cases.js";

const random = board.random();
const network = new EthernetInterface(
  new IpStack({ random: (bytes) => random.fill(bytes) }),
  board.ethernet(),
);
await network.connect();

const control = new TcpSocket(network);
await control.connect({ host: "echo.test", port: 1000 });
let text = "";
for await (const chunk of control.chunks()) text += new TextDecoder().decode(chunk);
control.close();
const setup = JSON.parse(text);

network.tls = mbedTls({ version: setup.version, now: () => setup.nowMs });
const names = { host: "echo.test", strangerHost: "stranger.test" };
const rig = { network, ...names, tlsPorts: setup.planPorts, rootCertificates: setup.root, slackMs: 60_000 };
const results = await collectResults(() => {
  tlsSuite(() => rig);
  if (setup.hasLayerCases) layerCases(() => ({ ...setup, network }));
});
for (const { outcome, name, message } of results) console.log(`${outcome}: ${name} ${message ?? ""}`);
console.log("done");

import { board } from "@solder-os/board";
import { heapStatistics } from "@solder-os/board/system";
import { MqttClient } from "@solder-os/mqtt";
import { EthernetInterface, openTls, syncTime } from "@solder-os/netsocket";
import { IpStack } from "@solder-os/netstack";
import { sleep } from "@solder-os/timer";
import { mbedTls, tlsMemory } from "@solder-os/tls";
import { broker, brokerPort, periodMs, timeServer } from "#solder/config";
import { askForIdentity } from "./identity.js";
import roots from "./root.pem";

const random = board.random();
const pools = {
  tcpConnections: 2,
  tcpSendBytes: 1460,
  tcpReceiveBytes: 1460,
  datagramSockets: 4,
  packetBytes: 2048,
};
const stack = new IpStack({ random: (bytes) => random.fill(bytes), ...pools });
const network = new EthernetInterface(stack, board.ethernet());
network.tls = mbedTls({ roots, identity: await askForIdentity(), random: (bytes) => random.fill(bytes) });
await network.connect();
console.log(`The address is ${network.settings.address}`);

// After a power cut, the time server may start later than the board.
while (!(await syncTime(network, timeServer).catch((error) => console.log(error.message))))
  await sleep(16_000);

const device = `solder-${network.settings.macAddress}`;
const client = new MqttClient({
  open: (options) => openTls(network, { host: broker, port: brokerPort }, options),
  clientId: device,
  will: { topic: `${device}/online`, payload: "no", qos: 1, retain: true },
  queueBytes: 2048,
  maximumPacketBytes: 1024,
  firstRetryMs: 100,
});
client.onError = (error) => console.log((error as Error).message);
client.onChange = (state) => {
  console.log(`The broker is ${state}`);
  if (state === "connected") client.tryPublish(`${device}/online`, "yes", { qos: 1, retain: true });
};
client.start();

for (let number = 1; ; number++) {
  const memory = `"heap":${heapStatistics().live},"tlsHeap":${tlsMemory().bytes}`;
  await client.publish(`${device}/report`, `{"number":${number},"timeMs":${Date.now()},${memory}}`, {
    qos: 1,
  });
  console.log(`The broker has report ${number}`);
  await sleep(periodMs);
}

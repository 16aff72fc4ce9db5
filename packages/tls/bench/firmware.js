// Does what the host asks. Under QEMU's count of instructions, a microsecond is 1,000 of them.
import { board } from "@solder-os/board";
import { foreign } from "@solder-os/foreign";
import { EthernetInterface, openTcp, openTls } from "@solder-os/netsocket";
import { IpStack } from "@solder-os/netstack";
import { mbedTls, tlsMemory } from "@solder-os/tls";

const c = foreign("peer.h", { send_from_c: { args: ["const bytes", "u32", "u32"], returns: "i32" } });
const HOST = "10.0.2.100";
const RECORDS = 64;

const random = board.random();
const network = new EthernetInterface(
  new IpStack({ random: (bytes) => random.fill(bytes) }),
  board.ethernet(),
);
await network.connect();
let text = "";
for await (const chunk of await openTcp(network, { host: HOST, port: 1000 }))
  text += new TextDecoder().decode(chunk);
const setup = JSON.parse(text);

let busyUs = 0;
let longestUs = 0;
let discards = false;

function timed(action) {
  const startUs = board.clock.nowUs();
  const result = action();
  const spentUs = board.clock.nowUs() - startUs;
  busyUs += spentUs;
  longestUs = Math.max(longestUs, spentUs);
  return result;
}

/** The layer works only within its alarm, its port's handler, `connect`, and what follows its port's `connect`. */
function timedLayer(options) {
  const clock = {
    nowUs: () => board.clock.nowUs(),
    createAlarm: (ring) => board.clock.createAlarm(() => timed(ring)),
  };
  const layer = mbedTls({ ...options, clock, now: () => setup.nowMs });
  const frame = new Uint8Array(1100);
  const watch = (port) => ({
    detail: "",
    setHandler: (handler) => port.setHandler(() => timed(handler)),
    // biome-ignore lint/suspicious/noThenProperty: it stands for a promise, to time what follows that
    connect: (to) => ({ then: (follow) => port.connect(to).then((status) => timed(() => follow(status))) }),
    send: (bytes) => (discards ? (frame.set(bytes) ?? bytes.length) : port.send(bytes)),
    receive: (buffer) => port.receive(buffer),
    cancelConnect: () => port.cancelConnect(),
    close: () => port.close(),
  });
  return {
    secure(port) {
      const stream = layer.secure(watch(port));
      return {
        detail: "",
        setHandler: (handler) => stream.setHandler(handler),
        connect: (to, settings) => timed(() => stream.connect(to, settings)),
        send: (bytes) => stream.send(bytes),
        receive: (buffer) => stream.receive(buffer),
        close: () => stream.close(),
      };
    },
  };
}

const identity = setup.hasIdentity ? { certificates: setup.client.cert, key: setup.client.key } : undefined;
const preSharedKey =
  setup.service === "shared" ? { identity: "device", key: new Uint8Array(16).fill(7) } : undefined;
const tls = timedLayer({
  roots: setup.service === "rsa" ? setup.rsaRoot : setup.root,
  version: setup.version,
  identity,
  preSharedKey,
});
const open = () => openTls(network, { host: HOST, port: 443 }, { tls, serverName: "echo.test" });

if (setup.resumes) {
  const first = await open();
  await first.send("a");
  await first.receive(new Uint8Array(1));
  first.close();
}
busyUs = 0;
longestUs = 0;
const socket = await open();
const handshake = { busyUs, longestUs, ...tlsMemory() };

const payload = new Uint8Array(1024);
discards = true;
const startUs = board.clock.nowUs();
for (let count = 0; count < RECORDS; count++) await socket.send(payload);
const middleUs = board.clock.nowUs();
const sent = c.send_from_c(payload, payload.length, RECORDS);
console.log(
  JSON.stringify({
    ...handshake,
    sent,
    oursUs: middleUs - startUs,
    theirsUs: board.clock.nowUs() - middleUs,
  }),
);

// Traffic of every kind, between two marks on the console, and then one allocation between two more.
import { ipv6 } from "@solder-os/netstack/ipv6";
import { chunk, clock, connect, ends, makeStacks, pass, stream } from "./rig.js";

/** The stack's 32 bits of milliseconds overflow while TCP's segments are being lost. */
const OVERFLOW_US = 2 ** 31 * 1000;
clock.timeUs = OVERFLOW_US - 33_000_000;
const stacks = makeStacks({ ipv6 });
const from = { address: "", port: 0 };
const datagram = new Uint8Array(100);

const flows = ["10.0.0.2", "fe80::ff:fe00:2%eth0"].map((address, index) => {
  const [client, server] = connect(stacks, address, 7 + index);
  const [sender, receiver] = stacks.map((stack) => stack.openDatagram());
  const request = Uint8Array.of(index === 0 ? 8 : 128, 0, 0, 0, 1, 2, 3, 4);
  const flow = { client, server, sender, receiver, request, to: { address, port: 7 + index } };
  client.setOption("keepAliveIdleSeconds", 10);
  client.setOption("keepAlive", 1);
  void receiver.bind({ address: "", port: flow.to.port });
  return { ...flow, closed: { address, port: 9 }, pinger: stacks[0].openIcmp() };
});

function exchangeDatagrams() {
  let count = 0;
  for (const { sender, receiver, pinger, request, to, closed } of flows) {
    sender.sendTo(to, datagram);
    sender.sendTo(closed, datagram);
    pinger.sendTo(to, request);
    pass(1);
    while (receiver.receiveFrom(chunk, from) >= 0) count++;
  }
  return count;
}

// A socket spells a sender's address out once.
exchangeDatagrams();

console.log("<");
let bytes = 0;
let datagrams = 0;
for (const end of ends) end.faultPeriod = 13;
const earlyUs = OVERFLOW_US - clock.timeUs;
for (const { client, server } of flows)
  bytes += stream(client, server, 50_000) + stream(server, client, 50_000);
const lateUs = clock.timeUs - OVERFLOW_US;
// A window that closes, and neighbours that must be asked again.
for (const { client } of flows) for (let count = 0; count < 5; count++, pass(1)) client.send(chunk);
pass(100);
for (let round = 0; round < 10; round++) datagrams += exchangeDatagrams();
for (const { client, server } of flows) {
  client.shutdown();
  server.shutdown();
  while (server.receive(chunk) !== 0) pass(1);
}
pass(100);
console.log(">");

console.log("[");
const view = chunk.subarray(datagrams);
console.log("]");
flows[0].sender.sendTo(flows[0].to, view);
const { malformed, timeouts, fastRetransmits } = stacks[0].statistics;
console.log(bytes, datagrams, malformed, timeouts, fastRetransmits, earlyUs, lateUs);

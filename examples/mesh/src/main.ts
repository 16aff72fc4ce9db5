import { board } from "@solder-os/board";
import { borderRouter, flashCounters, MeshInterface } from "@solder-os/mesh";
import { SocketAddress, UdpSocket } from "@solder-os/netsocket";
import { IpStack } from "@solder-os/netstack";
import { ipv6 } from "@solder-os/netstack/ipv6";
import { key, periodMs, role } from "#solder/config";

const PORT = 61616;

const random = board.random();
// With pools of these sizes, a router runs in 32 KiB of RAM.
const stack = new IpStack({
  random: (bytes) => random.fill(bytes),
  ipv6,
  tcpConnections: 1,
  tcpSendBytes: 512,
  tcpReceiveBytes: 512,
  packetBytes: 1536,
});

// The last two sectors of the flash keep the frame counter through resets.
const flash = board.flash();
const counters = flashCounters(flash, flash.start + flash.size - 2 * flash.sectorSize(flash.start));

const mesh = new MeshInterface(stack, board.radio(), {
  security: { key, counters },
  role: role === "border-router" ? borderRouter({ prefix: "fd00::/64" }) : role,
});
mesh.onChange((state) => console.log(`${mesh.name} is ${state}`));
await mesh.connect();
console.log(`The address is ${mesh.settings.address}`);

const socket = new UdpSocket(mesh);
socket.bind(PORT);

// A reading is four bytes: the seconds since the board started.
const reading = new Uint8Array(4);
const seconds = new DataView(reading.buffer);

function report(): void {
  if (mesh.state !== "global" || mesh.borderRouter === undefined) return;
  seconds.setUint32(0, Math.floor(board.clock.nowUs() / 1_000_000));
  socket.trySendTo(new SocketAddress(mesh.borderRouter, PORT), reading);
}

if (role !== "border-router") setInterval(report, periodMs);

for (;;) {
  const { from } = await socket.receiveFrom(reading);
  if (role === "border-router") {
    const hops = mesh.routes.find(({ address }) => address === from.address)?.hops;
    console.log(`${from.address}, ${hops} hops away, has been up for ${seconds.getUint32(0)} s`);
    await socket.sendTo(from, reading).catch(({ message }) => console.log(message));
  } else console.log(`The border router has the reading of ${seconds.getUint32(0)} s`);
}

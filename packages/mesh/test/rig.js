import { IcmpSocket, SocketAddress, UdpSocket } from "@solder-os/netsocket";
import { RadioPeer } from "@solder-os/sim";
import { borderRouter } from "../src/index.js";
import { SimulatedMesh } from "../src/sim/index.js";

export const PREFIX = "2001:db8:1::/64";
export const KEY = "c0c1c2c3c4c5c6c7c8c9cacbcccdcecf";
export const CHANNEL = 26;
export const hex = (bytes) => Buffer.from(bytes).toString("hex");
export const unhex = (text) => new Uint8Array(Buffer.from(text.replace(/\s/g, ""), "hex"));
export const pattern = (length) => Uint8Array.from({ length }, (_, index) => (index * 31) ^ (index >> 8));

export function connectAll(network, nodes = network.nodes) {
  return network.run(Promise.all(nodes.map(({ mesh }) => mesh.connect({ timeout: 300_000 }))));
}

/** A border router and nodes in a line, each of which hears only the next. `each` gives more options for one of them. */
export function makeLine(count, { each = () => ({}), root, ...options } = {}) {
  const network = new SimulatedMesh({ range: 15, key: KEY, ...options });
  for (let index = 0; index < count; index++) {
    const role = index === 0 ? borderRouter({ prefix: PREFIX, ...root }) : "router";
    network.addNode({ x: 10 * index, role, ...each(index) });
  }
  return network;
}

export async function startLine(count, options) {
  const network = makeLine(count, options);
  await connectAll(network);
  return network;
}

export async function ping(network, from, to, length = 16) {
  const socket = new IcmpSocket(from.mesh ?? from);
  return network
    .run(socket.ping(to.mesh?.settings.address ?? to, { length, timeout: 5000 }))
    .finally(() => socket.close());
}

/** Sends one datagram, and gives what arrives. */
export async function carry(network, from, to, bytes, port = 5000) {
  const receiver = new UdpSocket(to.mesh);
  const sender = new UdpSocket(from.mesh);
  receiver.bind(port);
  sender.bind(port + 1);
  const buffer = new Uint8Array(1500);
  try {
    await network.run(sender.sendTo(new SocketAddress(to.mesh.settings.address, port), bytes));
    return buffer.slice(0, await network.run(receiver.receive(buffer, { timeout: 5000 })));
  } finally {
    sender.close();
    receiver.close();
  }
}

/** A bare radio that sends the test's own frames, one after another. */
export function addSender(network, position = { x: 0, y: 0 }) {
  const peer = new RadioPeer(network.medium, CHANNEL, position);
  peer.play = async (frames, gapMs = 6) => {
    for (const frame of frames) {
      peer.send(frame);
      await network.advance(gapMs);
    }
  };
  return peer;
}

/** Makes the medium and its nodes keep up with a peer that is on real time. Gives a function that stops that. */
export function keepRealTime({ time }) {
  const startMs = performance.now();
  const pace = setInterval(
    () => time.advance(Math.max(Math.round((performance.now() - startMs) * 1e6) - time.nowNs, 0)),
    1,
  );
  return () => clearInterval(pace);
}

export function recordFrames(network) {
  const frames = [];
  network.medium.onFrame = (frame) => frame.length > 3 && frames.push(frame);
  return frames;
}

// Stacks on a simulated network, and what the tests do with them.
import { EthernetInterface, SocketAddress, TcpSocket } from "@solder-os/netsocket";
import { IpStack } from "../src/index.js";
import { SimulatedNetwork } from "../src/sim/index.js";

/** A host that is not connected yet. With a number, its address is 10.0.0.NUMBER. */
export function addHost(network, number, options = {}) {
  const stack = new IpStack({ clock: network.clock, random: network.random, ...options });
  const emac = network.attach();
  const ethernet = new EthernetInterface(stack, emac, options);
  const address = `10.0.0.${number}`;
  if (number !== undefined) ethernet.setAddress({ address, netmask: "255.255.255.0", gateway: "0.0.0.0" });
  return { stack, emac, ethernet, address, at: (port) => new SocketAddress(address, port) };
}

export async function twoHosts(networkOptions = {}, options = {}) {
  const network = new SimulatedNetwork(networkOptions);
  const [a, b] = [1, 2].map((number) => addHost(network, number, options));
  await network.run(Promise.all([a.ethernet.connect(), b.ethernet.connect()]));
  return { network, a, b };
}

export async function listenOn(host, port, backlog = 4) {
  const listener = new TcpSocket(host.ethernet);
  await listener.bind(port);
  await listener.listen(backlog);
  return listener;
}

/** `client` is on `a`, and `server` on `b`. */
export async function connectedPair(networkOptions = {}, options = {}) {
  const hosts = await twoHosts(networkOptions, options);
  const listener = await listenOn(hosts.b, 7);
  const client = new TcpSocket(hosts.a.ethernet);
  const [server] = await hosts.network.run(Promise.all([listener.accept(), client.connect(hosts.b.at(7))]));
  return { ...hosts, listener, client, server };
}

export function noise(length, seed = 1) {
  const words = new Int32Array(Math.ceil(length / 4));
  for (let index = 0; index < words.length; index++)
    words[index] = Math.imul(index + seed, 0x9e3779b1) ^ (index >> 3);
  return Buffer.from(words.buffer, 0, length);
}

export async function readAll(socket) {
  const chunks = [];
  for await (const chunk of socket.chunks(4096)) chunks.push(chunk);
  return Buffer.concat(chunks);
}

/** Sends the bytes and ends that direction, and gives all that the other end read. */
export async function transfer(from, to, bytes) {
  const [received] = await Promise.all([readAll(to), from.send(bytes).then(() => from.shutdown())]);
  return received;
}

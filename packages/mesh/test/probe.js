// Packets built by hand, and a way to put them into a node and to see what it sends, above compression.
import { checksum, IpAddress, parseIpv6, pseudoHeaderSum } from "@solder-os/netstack/link";
import { borderRouter } from "../src/index.js";
import { SimulatedMesh } from "../src/sim/index.js";
import { addSender, connectAll, hex, unhex } from "./rig.js";

function parse(text) {
  const address = new IpAddress();
  parseIpv6(text, address);
  return address;
}

/** An address in hexadecimal. */
export function raw(text) {
  const bytes = new Uint8Array(16);
  parse(text).write(bytes, 0);
  return hex(bytes);
}

/** An IPv6 header before the payload, which is in hexadecimal. */
export function ipv6Packet(from, to, next, payload, { hopLimit = 64, ecn = 0 } = {}) {
  const rest = unhex(payload);
  const header = [0x60, ecn << 4, 0, 0, rest.length >> 8, rest.length, next, hopLimit];
  return Uint8Array.from([...header, ...unhex(raw(from) + raw(to)), ...rest]);
}

/** An `extension` starts with its own type. With a source route, the checksum is for `finalTo`. */
export function icmpPacket(from, to, message, { extension = "3a", finalTo = to, ...options } = {}) {
  const icmp = unhex(message);
  const sum = checksum(icmp, 0, icmp.length, pseudoHeaderSum(parse(from), parse(finalTo), 58, icmp.length));
  icmp.set([sum >> 8, sum], 2);
  return ipv6Packet(from, to, unhex(extension)[0], extension.slice(2) + hex(icmp), options);
}

/** Adds a node. `sent` has each packet that it has sent since the last `hear`, in hexadecimal. */
export function addProbed(network, options) {
  const stack = network.createStack();
  const add = stack.addIpv6Link.bind(stack);
  const probe = { sent: [] };
  stack.addIpv6Link = (prefix, name, create) =>
    add(prefix, name, (services) => {
      const node = create(services);
      const send = node.lowpan.send.bind(node.lowpan);
      node.lowpan.send = (packet, length, ...rest) => {
        probe.sent.push(hex(packet.subarray(0, length)));
        return send(packet, length, ...rest);
      };
      /** Gives what it sends at once. The frame is as from a neighbour that is no parent. */
      probe.hear = (packet) => {
        probe.sent = [];
        node.receiver.header.source.setShort(0x77);
        node.receiver.header.destination.copy(node.addresses.link);
        services.rx.set(packet);
        node.forwarder.receive(packet.length);
        return probe.sent;
      };
      return node;
    });
  return Object.assign(probe, network.addNode({ ...options, stack }));
}

/** A border router at fd00::1, and routers at fd00::2 and fd00::3, in a line. */
export async function startProbedLine(options) {
  const network = new SimulatedMesh({ range: 15 });
  const role = borderRouter({ prefix: "fd00::/64", ...options });
  const [root, middle, far] = [0, 10, 20].map((x) => addProbed(network, x === 0 ? { role } : { x }));
  await connectAll(network);
  await network.advance(5000);
  return { network, root, middle, far };
}

/** A node at fe80::1, beside a radio that acknowledges every frame. The test plays its router. */
export async function startProbedNode() {
  const network = new SimulatedMesh();
  const node = addProbed(network, { security: "none" });
  addSender(network).answer = (frame) => (frame[0] & 0x20 ? Uint8Array.of(2, 0, frame[2]) : undefined);
  node.mesh.tryConnect();
  await network.advance(1);
  /** Waits for the next packet of the node that matches. */
  async function next(pattern) {
    node.sent = [];
    for (let waitedMs = 0; waitedMs < 20_000; waitedMs += 50) {
      await network.advance(50);
      const packet = node.sent.find((each) => pattern.test(each));
      if (packet !== undefined) return packet;
    }
    return undefined;
  }
  return { network, node, next };
}

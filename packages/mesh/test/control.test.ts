// The parsers of RPL and of neighbour discovery, given damaged messages whose checksums are right.
import { checksum, IpAddress, pseudoHeaderSum } from "@solder-os/netstack/link";
import { SeededRandom } from "@solder-os/sim";
import { expect, test } from "vitest";
import { isThorough } from "../../../scripts/suite/modes.js";
import { isControl } from "../src/forwarder.js";
import { borderRouter } from "../src/index.js";
import { SimulatedMesh } from "../src/sim/index.js";
import { Layout } from "../src/wire/extensions.js";
import { carry, connectAll, PREFIX, pattern } from "./rig.js";

/** Adds a node, and notes each control message that reaches it, with a way to hand it another. */
function addWatched(network, options, samples) {
  const stack = network.createStack();
  const add = stack.addIpv6Link.bind(stack);
  stack.addIpv6Link = (prefix, name, create) =>
    add(prefix, name, (services) => {
      const node = create(services);
      const receive = node.forwarder.receive.bind(node.forwarder);
      const inject = (packet) => {
        services.rx.set(packet);
        receive(packet.length);
      };
      node.forwarder.receive = (length) => {
        const [packet, layout] = [services.rx.slice(0, length), new Layout()];
        if (layout.read(packet, length) && isControl(packet, layout))
          samples.push({ packet, at: layout.payloadAt, inject });
        receive(length);
      };
      return node;
    });
  network.addNode({ ...options, stack });
}

function damage({ packet, at }, noise) {
  const below = (limit) => noise.uint32() % limit;
  const length = below(4) === 0 ? at + 4 + below(packet.length - at + 20) : packet.length;
  const damaged = Uint8Array.from({ length }, (_, index) => packet[index] ?? noise.uint32());
  for (let changes = below(4); changes > 0; changes--)
    damaged[at + 1 + below(length - at - 1)] = [0, 1, 0xff, noise.uint32()][below(4)];
  const view = new DataView(damaged.buffer);
  const [source, destination] = [8, 24].map((place) => new IpAddress().read(damaged, place));
  view.setUint16(4, length - 40);
  view.setUint16(at + 2, 0);
  view.setUint16(
    at + 2,
    checksum(damaged, at, length - at, pseudoHeaderSum(source, destination, 58, length - at)),
  );
  return damaged;
}

const seeds = Array.from({ length: isThorough ? 20 : 2 }, (_, index) => index + 1);

test.for(seeds)("a mesh mends itself after 3,000 damaged control messages, from seed %i", async (seed) => {
  const network = new SimulatedMesh({ seed, range: 15 });
  const samples = [];
  const role = borderRouter({ prefix: PREFIX, dnsServers: ["2001:db8::53"] });
  for (const x of [0, 10, 20]) addWatched(network, { x, role: x === 0 ? role : "router" }, samples);
  await connectAll(network);
  await network.advance(45_000);
  const models = samples.splice(0);
  expect(new Set(models.map(({ packet, at }) => `${packet[at]}/${packet[at + 1]}`)).size).toBe(10);

  const noise = new SeededRandom(seed);
  for (let count = 0; count < 3000; count++) {
    const model = models[noise.uint32() % models.length];
    model.inject(damage(model, noise));
    await network.advance(noise.uint32() % 40);
  }
  const [root, , far] = network.nodes;
  expect(root.stack.statistics.malformed).toBeGreaterThan(50);

  // Whoever has the key can mislead a node, until what it was told has run out.
  await network.advance(70 * 60_000);
  expect(far.mesh.settings).toMatchObject({ address: "2001:db8:1::3", dnsServers: ["2001:db8::53"] });
  expect(await carry(network, root, far, pattern(500))).toEqual(pattern(500));
});

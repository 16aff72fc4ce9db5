// A field of sensors that report to the border router, one of whose routers dies. The benchmark and a test share it.
import { SocketAddress, UdpSocket } from "@solder-os/netsocket";
import { SeededRandom } from "@solder-os/sim";

const RANGE = 100;
const SPACING = 60;
const JITTER = 5;
const PORT = 5683;
const READING_BYTES = 24;
const POLL_MS = 250;
const FADE_NS = 500e6;
const PATIENCE_MS = 600_000;

/** A square grid with the border router in a corner. A node hears the eight around it. Any beyond the square lie within it. */
export function placeNodes(count, columns, seed) {
  const noise = new SeededRandom(seed);
  const near = (place) => place * SPACING + (noise.fraction() * 2 - 1) * JITTER;
  return Array.from({ length: count }, (_, index) => {
    const shift = index < columns ** 2 ? 0 : (columns - 2) / 2;
    return { x: near((index % columns) + shift), y: near((Math.floor(index / columns) % columns) + shift) };
  });
}

const distanceOf = ({ position: from }, { position: to }) => Math.hypot(to.x - from.x, to.y - from.y);

/** The ways in which the air loses its share of frames. Each sets the medium up. */
export const AIRS = {
  /** Each frame has the same chance, so a retry nearly always gets through. */
  independent() {},
  /** A link is dead, both ways, for whole half seconds, which outlast all the retries of a frame. */
  fading(medium, seed) {
    const noise = new SeededRandom(seed);
    const links = new Map();
    const numbers = new Map();
    const numberOf = (antenna) => numbers.get(antenna) ?? numbers.set(antenna, numbers.size).get(antenna);
    medium.lossBetween = (from, to) => {
      const key = [numberOf(from), numberOf(to)].sort().join();
      const slot = Math.floor(medium.time.nowNs / FADE_NS);
      if (links.get(key)?.slot !== slot) links.set(key, { slot, isDead: noise.fraction() < medium.loss });
      return links.get(key).isDead ? 1 : 0;
    };
  },
  /** Besides, a frame busies the channel and damages others for twice as far as it can be understood. */
  interfering(medium) {
    medium.range = 2 * RANGE;
    medium.lossBetween = (from, to) => (distanceOf(from, to) > RANGE ? 1 : medium.loss);
  },
};

/** The fewest hops that the furthest node needs. */
export function depthOf(places) {
  let rest = places.slice(1);
  let depth = 0;
  for (let ring = [places[0]]; ring.length > 0 && rest.length > 0; depth++) {
    const reached = ring;
    ring = rest.filter((to) => reached.some((from) => Math.hypot(to.x - from.x, to.y - from.y) <= RANGE));
    rest = rest.filter((place) => !ring.includes(place));
  }
  return rest.length > 0 ? Infinity : depth;
}

async function secondsUntil(network, what, isTrue) {
  for (let waitedMs = 0; waitedMs < PATIENCE_MS; waitedMs += POLL_MS) {
    if (isTrue()) return waitedMs / 1000;
    await network.advance(POLL_MS);
  }
  throw new Error(`the nodes did not ${what} in ${PATIENCE_MS / 1000} s`);
}

/** The addresses on the border router's way to each node. */
function pathsAt(root) {
  const { routes } = root.mesh;
  const parents = new Map(routes.map(({ address, parent }) => [address, parent]));
  const pathOf = (address, hops) => (hops === 0 ? [] : [address, ...pathOf(parents.get(address), hops - 1)]);
  return new Map(routes.map(({ address, hops }) => [address, pathOf(address, hops ?? 0)]));
}

/** Each node sends one reading a period, once, with no retry of its own. One that it cannot send is lost. */
function startReadings(network, root, sensors, periodMs, seed) {
  const noise = new SeededRandom(seed);
  const tally = { taken: 0, delivered: new Set(), isOn: true };
  const collector = new UdpSocket(root.mesh);
  collector.bind(PORT);
  void (async () => {
    for await (const { bytes } of collector.datagrams()) tally.delivered.add(new TextDecoder().decode(bytes));
  })();
  const to = new SocketAddress(root.mesh.settings.address, PORT);
  for (const { mesh } of sensors) {
    const socket = new UdpSocket(mesh);
    const report = () => {
      if (!tally.isOn || mesh.state === "disconnected") return;
      const reading = `${tally.taken++}`.padStart(READING_BYTES);
      if (mesh.state === "global") socket.trySendTo(to, reading);
      network.time.after(periodMs * 1e6, report);
    };
    network.time.after(noise.fraction() * periodMs * 1e6, report);
  }
  return tally;
}

/**
 * All nodes start at once. After two periods of readings, the router that carries the most nodes dies. The mesh has healed
 * when every other node is global, and the border router's way to each avoids the dead one. Readings go on throughout.
 */
export async function runField(
  { SimulatedMesh, borderRouter },
  { places, seed, loss = 0.1, air = "independent", periodMs = 30_000, periods = 8 },
) {
  const network = new SimulatedMesh({ seed, range: RANGE, loss });
  AIRS[air](network.medium, seed);
  const root = network.addNode({ ...places[0], role: borderRouter({ prefix: "2001:db8:1::/64" }) });
  const sensors = places.slice(1).map((place) => network.addNode(place));
  for (const { mesh } of network.nodes) mesh.tryConnect();
  const joinSeconds = await secondsUntil(network, "join", () =>
    sensors.every(({ mesh }) => mesh.state === "global"),
  );
  const hops = Math.max(...root.mesh.routes.map((route) => route.hops ?? 0));

  const tally = startReadings(network, root, sensors, periodMs, seed);
  await network.advance(2 * periodMs);
  const paths = [...pathsAt(root).values()];
  const loadOf = ({ mesh }) => paths.filter((path) => path.includes(mesh.settings.address)).length - 1;
  const victim = sensors.reduce((most, node) => (loadOf(node) > loadOf(most) ? node : most));
  const [dead, orphans] = [victim.mesh.settings.address, loadOf(victim)];
  victim.mesh.close();
  const survivors = sensors.filter((node) => node !== victim);
  const healSeconds = await secondsUntil(network, "heal", () => {
    const present = pathsAt(root);
    const isServed = (path = []) => path.length > 0 && !path.includes(dead);
    return survivors.every(
      ({ mesh }) => mesh.state === "global" && isServed(present.get(mesh.settings.address)),
    );
  });
  await network.advance(Math.max((periods - 2) * periodMs - healSeconds * 1000, 0));
  tally.isOn = false;
  await network.advance(5000);
  const { taken, delivered } = tally;
  return {
    network,
    root,
    survivors,
    joinSeconds,
    healSeconds,
    hops,
    orphans,
    taken,
    delivered: delivered.size,
  };
}

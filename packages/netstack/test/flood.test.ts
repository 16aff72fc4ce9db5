// @needs time
import { TcpSocket } from "@solder-os/netsocket";
import { expect, test } from "vitest";
import { ipv4, SYN, tcp } from "./frames.js";
import { listenOn, twoHosts } from "./hosts.js";

/** Gives the milliseconds until a real client is accepted, if it starts that long into a flood. */
async function waitInFlood(perSecond, startMs) {
  const { network, a, b } = await twoHosts();
  const listener = await listenOn(a, 7);
  let count = 0;
  async function sendSyn() {
    a.emac.inject(ipv4(6, tcp({ from: 1024 + count, seq: count, flags: SYN }), { from: "10.0.0.99" }));
    count++;
    await network.advance(1000 / perSecond);
  }
  while ((1000 * count) / perSecond < startMs) await sendSyn();
  const startUs = network.clock.nowUs();
  let waitedMs = Number.POSITIVE_INFINITY;
  listener.accept().then(() => (waitedMs = (network.clock.nowUs() - startUs) / 1000));
  new TcpSocket(b.ethernet).connect(a.at(7)).catch(() => {});
  for (let left = 70 * perSecond; left > 0 && !Number.isFinite(waitedMs); left--) await sendSyn();
  return waitedMs;
}

test.each([2, 5, 20, 100])(
  "as %d SYNs a second begin, a client needs at most two more tries",
  async (rate) => {
    for (const startMs of [250, 1000, 2000, 4000, 6000, 10_000, 11_000])
      expect(await waitInFlood(rate, startMs), `from ${startMs} ms`).toBeLessThan(3500);
  },
);

test.each([0.55, 0.6, 0.7, 0.8, 1, 2])(
  "a lasting trickle of %d SYNs a second delays no client",
  async (rate) => {
    for (let startMs = 30_000; startMs < 130_000; startMs += 7000)
      expect(await waitInFlood(rate, startMs), `from ${startMs} ms`).toBeLessThan(100);
  },
);

import { type CallQueue, DnsError, type HostAddress, type Resolver } from "@solder-os/dns";
import { NetStatus } from "@solder-os/netsocket-port";
import { assertBetween, assertElements, assertEqual } from "@solder-os/testing";
import type { Bench, Plan } from "./rig.js";

const { ok, dnsFailure, noMemory, timeout } = NetStatus;

function statusOf(error: unknown, addresses: readonly HostAddress[]): number {
  if (error instanceof DnsError) return error.errno;
  if (error !== undefined) throw error;
  return addresses.length > 0 ? ok : NetStatus.noAddress;
}

class Lookups {
  readonly resolver: Resolver;
  readonly hosts: readonly string[];
  /** Every other one does not exist, from the first. */
  readonly mixedHosts: readonly string[];
  /** Of each call of `start`. It is 0 where the callback ran at once. */
  readonly ids: number[] = [];
  callbacks = 0;
  readonly #timeout: number;

  constructor({ rig, patienceMs }: Bench) {
    this.resolver = rig.network.resolver;
    this.hosts = rig.knownHosts.slice(0, 6);
    this.mixedHosts = this.hosts.map((host, index) => (index % 2 === 0 ? rig.missingHosts[index / 2] : host));
    this.#timeout = patienceMs;
    this.resolver.clearCache();
  }

  /** Gives the status of the callback, or else of the refusal. */
  start(host: string, queue?: CallQueue): Promise<number> {
    return new Promise((resolve) => {
      const callback = (error: DnsError | undefined, addresses: HostAddress[]): void => {
        this.callbacks++;
        resolve(statusOf(error, addresses));
      };
      try {
        this.ids.push(
          this.resolver.startLookup(host, callback, { family: 4, timeout: this.#timeout, queue }),
        );
      } catch (error) {
        resolve(statusOf(error, []));
      }
    });
  }

  startAll(hosts: readonly string[], queue?: CallQueue): Promise<number[]> {
    return Promise.all(hosts.map((host) => this.start(host, queue)));
  }

  async inTurn(hosts: readonly string[]): Promise<number[]> {
    const statuses: number[] = [];
    for (const host of hosts) {
      const lookup = this.resolver.lookup(host, { family: 4, timeout: this.#timeout });
      statuses.push(
        await lookup.then(
          (found) => statusOf(undefined, found),
          (error) => statusOf(error, []),
        ),
      );
    }
    return statuses;
  }
}

/** Counts its calls, and scales their delays. */
class ScaledQueue implements CallQueue {
  calls = 0;
  readonly #scale: number;

  constructor(scale: number) {
    this.#scale = scale;
  }

  callIn(delayMs: number, callback: () => void): { cancel(): void } {
    let isDue = true;
    const run = (): void => {
      if (!isDue) return;
      this.calls++;
      callback();
    };
    const timer = this.#scale === 0 ? undefined : setTimeout(run, delayMs * this.#scale);
    if (timer === undefined) queueMicrotask(run);
    return {
      cancel() {
        isDue = false;
        clearTimeout(timer);
      },
    };
  }
}

const ALL_FOUND = [ok, ok, ok, ok, ok, ok];
const SIXTH_REFUSED = [ok, ok, ok, ok, ok, noMemory];

export function dnsCases(plan: Plan): void {
  function must(name: string, body: (lookups: Lookups) => Promise<void>): void {
    plan.must(name, (bench) => body(new Lookups(bench)));
  }

  must("ASYNCHRONOUS_DNS", async (lookups) => assertEqual(await lookups.start(lookups.hosts[0]), ok));

  // The plan compares times. That the callback runs before the call returns is the stronger claim.
  must("ASYNCHRONOUS_DNS_CACHE", async (lookups) => {
    for (let count = 0; count < 5; count++) assertEqual(await lookups.start(lookups.hosts[0]), ok);
    assertElements(lookups.ids.map(Math.sign), [1, 0, 0, 0, 0], "which lookups had to wait");
  });

  must("ASYNCHRONOUS_DNS_CANCEL", async (lookups) => {
    await lookups.inTurn(lookups.hosts.slice(0, 3));
    void lookups.startAll(lookups.hosts);
    const cancelled = lookups.ids.filter((id) => id > 0 && lookups.resolver.cancelLookup(id));
    // By the end of these, the cancelled ones would have ended too.
    assertElements(await lookups.inTurn(lookups.hosts), ALL_FOUND);
    await new Promise((resolve) => setTimeout(resolve, 20));
    assertElements([cancelled.length, lookups.callbacks], [3, 3], "the cancellations and the callbacks");
  });

  must("ASYNCHRONOUS_DNS_EXTERNAL_EVENT_QUEUE", async (lookups) => {
    const queue = new ScaledQueue(1);
    assertElements(await lookups.startAll(lookups.hosts, queue), SIXTH_REFUSED);
    assertEqual(queue.calls, 5, "the calls that the queue made");
  });

  must("ASYNCHRONOUS_DNS_INVALID_HOST", async (lookups) => {
    assertElements(await lookups.startAll(lookups.mixedHosts), [
      dnsFailure,
      ok,
      dnsFailure,
      ok,
      dnsFailure,
      noMemory,
    ]);
  });

  must("ASYNCHRONOUS_DNS_NON_ASYNC_AND_ASYNC", async (lookups) => {
    const started = lookups.start(lookups.hosts[5]);
    assertElements(await lookups.inTurn(lookups.hosts), ALL_FOUND);
    assertEqual(await started, ok);
  });

  must("ASYNCHRONOUS_DNS_SIMULTANEOUS_CACHE", async (lookups) => {
    await lookups.inTurn(lookups.hosts.slice(5));
    assertElements(await lookups.startAll(lookups.hosts), ALL_FOUND);
  });

  must("ASYNCHRONOUS_DNS_SIMULTANEOUS_REPEAT", async (lookups) => {
    for (let round = 0; round < 100; round++) {
      lookups.resolver.clearCache();
      assertElements(await lookups.startAll(lookups.hosts.slice(1)), ALL_FOUND.slice(1));
    }
  });

  must("ASYNCHRONOUS_DNS_SIMULTANEOUS", async (lookups) => {
    assertElements(await lookups.startAll(lookups.hosts), SIXTH_REFUSED);
  });

  must("ASYNCHRONOUS_DNS_TIMEOUTS", async (lookups) => {
    const statuses = await lookups.startAll(lookups.hosts, new ScaledQueue(0));
    assertEqual(statuses[5], noMemory, "the sixth status");
    assertBetween(statuses.filter((status) => status === timeout).length, 1, 5, "the timeouts");
  });

  must("SYNCHRONOUS_DNS", async (lookups) =>
    assertElements(await lookups.inTurn(lookups.hosts.slice(0, 1)), [ok]),
  );

  // Only the cache can answer with no time at all.
  must("SYNCHRONOUS_DNS_CACHE", async (lookups) => {
    const [host] = lookups.hosts;
    assertElements(await lookups.inTurn([host]), [ok]);
    for (let count = 0; count < 4; count++) {
      const stopper = new AbortController();
      const lookup = lookups.resolver.lookup(host, { family: 4, signal: stopper.signal });
      stopper.abort();
      assertEqual(statusOf(undefined, await lookup), ok);
    }
  });

  must("SYNCHRONOUS_DNS_INVALID_HOST", async (lookups) => {
    assertElements(await lookups.inTurn(lookups.mixedHosts), [
      dnsFailure,
      ok,
      dnsFailure,
      ok,
      dnsFailure,
      ok,
    ]);
  });

  must("SYNCHRONOUS_DNS_MULTIPLE", async (lookups) =>
    assertElements(await lookups.inTurn(lookups.hosts), ALL_FOUND),
  );
}

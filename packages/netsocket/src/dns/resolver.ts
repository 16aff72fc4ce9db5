import { type CallQueue, Resolver } from "@solder-os/dns";
import type { Clock } from "@solder-os/hal";
import type { NetworkStack } from "@solder-os/netsocket-port";
import { createTransport } from "./transport.js";

/** Small enough for a chip. */
const CACHE_BYTES = 2048;

export function timersOn(clock: Clock): CallQueue {
  return {
    callIn(delayMs, callback) {
      const alarm = clock.createAlarm(callback);
      alarm.set(clock.nowUs() + Math.ceil(delayMs * 1000));
      return alarm;
    },
  };
}

export function createResolver(
  { stack, clock }: { readonly stack: NetworkStack; readonly clock: Clock },
  servers: readonly string[],
): Resolver {
  return new Resolver({
    transport: createTransport(stack),
    servers,
    cacheBytes: CACHE_BYTES,
    timers: timersOn(clock),
    nowMs: () => Math.floor(clock.nowUs() / 1000),
  });
}

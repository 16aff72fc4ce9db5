import type { RtcPort } from "@solder-os/hal";
import type { Destination } from "../address.js";
import { Deadline, type WaitOptions } from "../deadline.js";
import { NetError } from "../error.js";
import type { NetworkInterface } from "../interface.js";
import { UdpSocket } from "../udp-socket.js";
import { decodeReply, encodeRequest, NONCE_BYTES, PACKET_BYTES } from "./packet.js";

export interface SyncTimeOptions extends WaitOptions {
  /** It is set too, so that the date outlasts a reset. */
  readonly rtc?: RtcPort;
}

export interface NetworkTime {
  /** In milliseconds since 1970, at the moment when the reply came. */
  readonly timeMs: number;
  /** The time is off by at most half of this, and by what the server's own is. */
  readonly roundTripMs: number;
}

const NTP_PORT = 123;
const DEFAULT_TIMEOUT_MS = 15_000;
const FIRST_WAIT_MS = 2000;
const LONGEST_WAIT_MS = 256_000;

/** Gives undefined if no reply comes in time. */
async function ask(
  socket: UdpSocket,
  network: NetworkInterface,
  wait: Deadline,
): Promise<NetworkTime | undefined> {
  const { clock, stack } = network;
  const nonce = new Uint8Array(NONCE_BYTES).map(() => stack.randomId());
  const reply = new Uint8Array(PACKET_BYTES);
  const startUs = clock.nowUs();
  try {
    await socket.send(encodeRequest(nonce), { timeout: wait.remainingMs, signal: wait.signal });
    do {
      const length = await socket.receive(reply, { timeout: wait.remainingMs, signal: wait.signal });
      const times = decodeReply(reply.subarray(0, length), nonce);
      if (typeof times === "string") throw new NetError("NO_CONNECTION", `the time server ${times}`);
      if (times === undefined) continue;
      const elapsedMs = Math.floor((clock.nowUs() - startUs) / 1000);
      const heldMs = Math.min(Math.max(times.sentMs - times.receivedMs, 0), elapsedMs);
      const roundTripMs = elapsedMs - heldMs;
      return { timeMs: times.sentMs + Math.floor(roundTripMs / 2), roundTripMs };
    } while (wait.remainingMs > 0);
  } catch (error) {
    if (!(error instanceof NetError && error.code === "WOULD_BLOCK")) throw error;
  }
  return undefined;
}

/**
 * Asks an SNTP server for the time, and sets the calendar of the interface's clock, so that `Date.now()` follows it in
 * firmware. It repeats its request with exponential backoff, by default for 15 s.
 */
export async function syncTime(
  network: NetworkInterface,
  server: string | Destination,
  { timeout = DEFAULT_TIMEOUT_MS, signal, rtc }: SyncTimeOptions = {},
): Promise<NetworkTime> {
  const { clock } = network;
  const deadline = new Deadline(clock, timeout, signal);
  using socket = new UdpSocket(network);
  await socket.connect(typeof server === "string" ? { host: server, port: NTP_PORT } : server, {
    timeout,
    signal,
  });
  for (let waitMs = FIRST_WAIT_MS; deadline.remainingMs > 0; waitMs = Math.min(2 * waitMs, LONGEST_WAIT_MS)) {
    const time = await ask(
      socket,
      network,
      new Deadline(clock, Math.min(waitMs, deadline.remainingMs), signal),
    );
    if (time === undefined) continue;
    clock.setCalendar?.(time.timeMs);
    if (rtc !== undefined && rtc.write(Math.floor((time.timeMs + 500) / 1000)) < 0)
      throw new NetError("DEVICE_ERROR", "the real-time clock did not take the server's time");
    return time;
  }
  throw new NetError("TIMEOUT", `the time server did not answer ${deadline.phrase}`);
}

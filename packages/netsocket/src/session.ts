import { NetStatus, type SocketPort } from "@solder-os/netsocket-port";
import { type Destination, SocketAddress } from "./address.js";
import { type Deadline, Wakers } from "./deadline.js";
import { addressesOf, checkDestination } from "./destination.js";
import { failure, NetError } from "./error.js";
import type { NetworkInterface } from "./interface.js";

/** One opening of a socket. A call that outlives it must not touch the next. */
export class Session<Port extends SocketPort> {
  readonly network: NetworkInterface;
  readonly wakers = new Wakers();
  /** The lookups that are under way, which closing ends. */
  readonly #lookups: AbortController[] = [];
  readonly #port: Port;
  #isOpen = true;

  constructor(network: NetworkInterface, port: Port) {
    this.network = network;
    this.#port = port;
  }

  get port(): Port {
    this.checkOpen();
    return this.#port;
  }

  checkOpen(): void {
    if (!this.#isOpen) throw closed();
  }

  check(action: string, status: number): number {
    const { detail } = this.port;
    if (status < 0) throw failure(action, status, detail);
    return status;
  }

  /** Waits for a call of the port's. It gives `timeout` at the deadline, and leaves the call running. */
  async settle(call: Promise<number>, deadline: Deadline): Promise<number> {
    let status: number | undefined;
    void call.then((result) => {
      status = result;
      this.wakers.wakeAll();
    });
    while (status === undefined && this.#isOpen) {
      if (!(await deadline.wait(this.wakers))) return NetStatus.timeout;
    }
    if (status === undefined) throw closed();
    return status;
  }

  async resolve(to: Destination, deadline: Deadline): Promise<SocketAddress[]> {
    if (checkDestination(to) instanceof SocketAddress) return [to as SocketAddress];
    const lookup = new AbortController();
    const abort = (): void => lookup.abort(deadline.signal?.reason);
    deadline.signal?.addEventListener("abort", abort);
    this.#lookups.push(lookup);
    try {
      return await addressesOf(this.network, to, deadline, lookup.signal);
    } finally {
      deadline.signal?.removeEventListener("abort", abort);
      this.#lookups.splice(this.#lookups.indexOf(lookup), 1);
    }
  }

  close(): void {
    this.#isOpen = false;
    this.#port.close();
    for (const lookup of this.#lookups) lookup.abort(closed());
    this.wakers.wakeAll();
  }
}

export function closed(): NetError {
  return new NetError("NO_SOCKET", "the socket is not open");
}

import { quote } from "@solder-os/dns";
import {
  type Endpoint,
  NetStatus,
  type NetworkStack,
  type SocketOption,
  type SocketPort,
  type Stagger,
} from "@solder-os/netsocket-port";
import { SocketAddress } from "./address.js";
import { checkTimeout, Deadline, type WaitOptions } from "./deadline.js";
import { checkInteger, failure, NetError } from "./error.js";
import type { NetworkInterface } from "./interface.js";
import { closed, Session } from "./session.js";

export function addressFrom(read: (endpoint: Endpoint) => number): SocketAddress | undefined {
  const endpoint = { address: "", port: 0 };
  return read(endpoint) < 0 ? undefined : new SocketAddress(endpoint.address || "0.0.0.0", endpoint.port);
}

/** What every socket has. */
export abstract class Socket<Port extends SocketPort = SocketPort> {
  /** Mbed's `sigio`: it runs when a `try` method that could not get on may now do so, and at other times. */
  onReady: (() => void) | undefined = undefined;
  #session: Session<Port> | undefined = undefined;
  #timeoutMs = Infinity;

  protected abstract openPort(stack: NetworkStack): Port | number;
  /** Forgets what belonged to the last opening. */
  protected abstract reset(): void;

  get isOpen(): boolean {
    return this.#session !== undefined;
  }

  /** For each call that is given none. It starts as `Infinity`. */
  get timeout(): number {
    return this.#timeoutMs;
  }

  set timeout(timeoutMs: number) {
    this.#timeoutMs = checkTimeout(timeoutMs);
  }

  /** Undefined until the socket is bound, or has sent. */
  get localAddress(): SocketAddress | undefined {
    return addressFrom((endpoint) => this.session.port.getLocal(endpoint));
  }

  protected get session(): Session<Port> {
    if (this.#session === undefined) throw closed();
    return this.#session;
  }

  /** A socket that was closed may be opened again. */
  open(network: NetworkInterface): void {
    if (this.isOpen) throw new NetError("PARAMETER", "the socket is open already");
    if (network?.stack === undefined) throw new NetError("PARAMETER", "a socket needs a NetworkInterface");
    const port = this.openPort(network.stack);
    if (typeof port === "number") throw failure(`open another socket on ${network.name}`, port);
    this.adopt(network, port);
  }

  /** A port alone stands for every address, and port 0 for any that is free. */
  async bind(local: SocketAddress | number): Promise<void> {
    const { session } = this;
    const endpoint =
      local instanceof SocketAddress
        ? local
        : { address: "", port: checkInteger("a port", local, 0, 0xffff) };
    session.check(
      `bind to ${local instanceof SocketAddress ? local.toString() : `port ${local}`}`,
      await session.port.bind(endpoint),
    );
  }

  /** Where several interfaces share a stack, this keeps the socket to one of them. */
  bindToDevice(interfaceName: string): void {
    const { session } = this;
    session.check(`bind to the device ${quote(interfaceName)}`, session.port.bindToDevice(interfaceName));
  }

  /** Binds to the address that the stack would choose for that destination. `bind` may then add a port. */
  bindToSourceFor(destination: SocketAddress | string): void {
    const { session } = this;
    const { address } = destination instanceof SocketAddress ? destination : new SocketAddress(destination);
    const status = session.port.bindToSourceFor?.(address) ?? NetStatus.unsupported;
    session.check(`choose a source address for ${address}`, status);
  }

  setOption(option: SocketOption, value: number | boolean): void {
    const { session } = this;
    const number =
      typeof value === "boolean" ? Number(value) : checkInteger(quote(option), value, 0, 0x7fff_ffff);
    session.check(`set ${quote(option)} to ${number}`, session.port.setOption(option, number));
  }

  /** A switch is 0 or 1. */
  getOption(option: SocketOption): number {
    const { session } = this;
    return session.check(`get ${quote(option)}`, session.port.getOption(option));
  }

  estimateRoundTripMs(to: SocketAddress): number {
    const { session } = this;
    const estimate = session.network.stack.estimateRoundTripMs?.(to.address) ?? NetStatus.unsupported;
    return session.check("estimate a round trip", estimate);
  }

  estimateStagger(to: SocketAddress, kilobytes: number): Stagger {
    const { session } = this;
    const stagger = { minimumSeconds: 0, maximumSeconds: 0, chosenSeconds: 0 };
    const amount = checkInteger("kilobytes", kilobytes, 0, 0xffff);
    const status = session.network.stack.estimateStagger?.(to.address, amount, stagger);
    session.check("estimate a stagger", status ?? NetStatus.unsupported);
    return stagger;
  }

  /** Pending calls reject with NO_SOCKET. Bytes that were sent are still delivered. */
  close(): void {
    const session = this.#session;
    this.#session = undefined;
    session?.close();
    this.reset();
  }

  [Symbol.dispose](): void {
    this.close();
  }

  protected adopt(network: NetworkInterface, port: Port): void {
    const session = new Session(network, port);
    this.#session = session;
    port.setHandler(() => {
      session.wakers.wakeAll();
      this.onReady?.();
    });
  }

  protected deadline(options: WaitOptions | undefined): Deadline {
    return new Deadline(this.session.network.clock, options?.timeout ?? this.#timeoutMs, options?.signal);
  }

  /** Repeats an attempt until it gives a result. */
  protected async until<Result>(
    action: string,
    deadline: Deadline,
    attempt: () => Result | undefined,
  ): Promise<Result> {
    const { session } = this;
    for (;;) {
      session.checkOpen();
      const result = attempt();
      if (result !== undefined) return result;
      if (!(await deadline.wait(session.wakers))) throw deadline.missed(action);
    }
  }
}

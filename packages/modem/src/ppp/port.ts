import { NetStatus, type PointToPointPort, parseIpv4 } from "@solder-os/netsocket-port";
import type { SerialStream } from "../stream.js";
import { PppCarrier } from "./carrier.js";
import { checkOptions, faultOfCredentials, type PppIpv6, type PppOptions } from "./config.js";
import type { Ipv6Installer } from "./ipv6cp.js";
import { Line } from "./line.js";
import { Session } from "./session.js";

export interface PppPortOptions extends PppOptions {
  /** For a peer that asks. Each has up to 255 bytes. */
  readonly username?: string;
  readonly password?: string;
  /** The IPv4 address to ask for, which a peer that gives none needs. */
  readonly address?: string;
  /** The export `pppIpv6`. Without it, none of IPv6 is linked. */
  readonly ipv6?: PppIpv6;
}

function parseAddress(text: string): number {
  const address = typeof text === "string" ? parseIpv4(text) : undefined;
  if (address === undefined) throw new RangeError('address must be such as "10.0.0.2"');
  return address;
}

/** PPP on a stream that carries nothing else. It reads the stream from the first `connect` until `close`. */
export class Ppp extends PppCarrier implements PointToPointPort {
  readonly #line: Line;
  readonly #session: Session;

  constructor(stream: SerialStream, options: PppPortOptions = {}) {
    const { username = "", password = "", address } = options;
    const fault = faultOfCredentials(username, password);
    if (fault !== "") throw new RangeError(fault);
    const ipv6 = options.ipv6 as Ipv6Installer | undefined;
    if (ipv6 !== undefined && ipv6?.family !== 6) throw new RangeError("ipv6 must be the export pppIpv6");
    const line = new Line(stream, {
      onBytes: (bytes, count) => session.feed(bytes, 0, count),
      onRoom: () => session.handler(),
      onEnd: (reason) => session.abort(NetStatus.connectionLost, reason),
    });
    const session: Session = new Session(line, checkOptions(options), ipv6);
    session.login.setCredentials(username, password);
    if (address !== undefined) session.ipcpOptions.preferredAddress = parseAddress(address);
    super(session);
    this.#line = line;
    this.#session = session;
  }

  get ipv6Id(): Uint8Array | undefined {
    return this.#session.ipv6?.id;
  }

  async connect(): Promise<number> {
    if (this.isLinkUp) return NetStatus.ok;
    if (this.#line.isClosed) {
      this.#session.detail = "the port is closed";
      return NetStatus.deviceError;
    }
    this.#line.listen();
    return this.#session.open();
  }

  async disconnect(): Promise<number> {
    await this.#session.close();
    return NetStatus.ok;
  }

  close(): void {
    this.#session.abort(NetStatus.deviceError, "the port is closed");
    this.#line.close();
  }
}

import { NetStatus } from "@solder-os/netsocket-port";
import type { WaitOptions } from "./deadline.js";
import { checkInteger, NetError } from "./error.js";
import type { NetworkInterface } from "./interface.js";
import { StreamSocket } from "./stream-socket.js";

/** A TCP connection, or a listener for them. */
export class TcpSocket extends StreamSocket {
  /** With an interface, it is opened on that. */
  constructor(network?: NetworkInterface) {
    super();
    if (network !== undefined) this.open(network);
  }

  /** `backlog` connections may wait to be accepted, and any more are refused. */
  async listen(backlog = 16): Promise<void> {
    const { session } = this;
    if (this.state !== "idle") throw new NetError("PARAMETER", `the socket is ${this.state} already`);
    session.check("listen", await session.port.listen(checkInteger("backlog", backlog, 1, 0xffff)));
    this.state = "listening";
  }

  async accept(options?: WaitOptions): Promise<TcpSocket> {
    return this.until("accept", this.deadline(options), () => this.tryAccept());
  }

  /** Gives undefined if no connection waits. */
  tryAccept(): TcpSocket | undefined {
    const { session } = this;
    if (this.state !== "listening") throw new NetError("PARAMETER", "the socket is not listening");
    const port = session.port.accept();
    if (typeof port === "number") {
      if (port !== NetStatus.wouldBlock) session.check("accept", port);
      return undefined;
    }
    const socket = new TcpSocket();
    socket.adopt(session.network, port);
    socket.state = "connected";
    return socket;
  }

  /** Gives each connection, until this socket is closed. */
  async *connections(): AsyncGenerator<TcpSocket, void, undefined> {
    try {
      for (;;) yield await this.accept();
    } catch (error) {
      if (this.isOpen) throw error;
    }
  }

  protected tlsFor(): undefined {
    return undefined;
  }
}

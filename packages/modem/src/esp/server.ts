import { NetStatus } from "@solder-os/netsocket-port";
import type { Link } from "./link.js";
import { LINK_COUNT, type LinkTable } from "./link-table.js";

/** The module's one TCP server, and the clients that wait to be accepted. */
export class Server {
  isOpen = true;
  readonly #links: LinkTable;
  readonly #waiting: Link[] = [];

  constructor(links: LinkTable, backlog: number, onClient: () => void) {
    this.#links = links;
    links.onAccepted = (link) => {
      if (this.#waiting.length >= Math.min(backlog, LINK_COUNT)) return link.close();
      this.#waiting.push(link);
      onClient();
    };
  }

  async start(port: number): Promise<number> {
    const { channel } = this.#links;
    const status = await channel.turn(async () => {
      for (let id = 0; id < LINK_COUNT; id++) {
        if (this.#links.at(id) !== undefined) continue;
        await this.#links.setPassive(id, true);
        await this.#links.setTcpOptions(id, 0);
      }
      const started = await channel.send("AT+CIPSERVER=", [1, port]);
      // By default the module closes a client that is idle.
      return started < 0 ? started : channel.send("AT+CIPSTO=0");
    });
    if (status !== NetStatus.ok) this.stop();
    return status;
  }

  take(): Link | undefined {
    return this.#waiting.shift();
  }

  /** The clients that were accepted stay connected. */
  stop(): void {
    if (!this.isOpen) return;
    const { channel } = this.#links;
    this.isOpen = false;
    this.#links.onAccepted = undefined;
    for (const link of this.#waiting.splice(0)) link.close();
    void channel.turn(() => channel.send("AT+CIPSERVER=0,0"));
  }
}

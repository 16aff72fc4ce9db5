import { createSocket } from "node:dgram";
import { once } from "node:events";
import { connect, createServer, isIPv4, type Server, type Socket } from "node:net";
import { type Commands, type Fields, need, Refusal, type Terminal } from "./command.js";
import { type LinkHost, type ModelLink, TcpLink, UdpLink } from "./links.js";
import type { TlsClient } from "./tls-client.js";

export interface NetworkOptions {
  /** Whether packets may go to that address. The default allows only loopback, and with any other, UDP binds to all. */
  readonly mayReach?: (address: string) => boolean;
  /** Sends what is for one port to another, so that a DNS server of a test need not have port 53. */
  readonly ports?: ReadonlyMap<number, number>;
}

interface Surroundings extends NetworkOptions {
  readonly terminal: Terminal;
  readonly tls: TlsClient;
  readonly hasModePerLink: boolean;
  readonly isJoined: () => boolean;
}

const LINK_COUNT = 5;
const LOOPBACK = "127.0.0.1";

/** The module's TCP/IP commands, on this computer's sockets. It knows only what several links at once need. */
export class Network implements LinkHost {
  readonly terminal: Terminal;
  readonly commands: Commands;
  showsPeers = false;
  readonly #world: Surroundings;
  readonly #links: (ModelLink | undefined)[] = Array(LINK_COUNT).fill(undefined);
  readonly #passive: boolean[] = Array(LINK_COUNT).fill(false);
  readonly #sendTimeoutsMs: number[] = Array(LINK_COUNT).fill(0);
  #isMultiple = false;
  #showsDetails = false;
  #server: Server | undefined;
  #dialling = { id: -1, stopper: new AbortController() };

  constructor(world: Surroundings) {
    this.terminal = world.terminal;
    this.#world = world;
    this.commands = {
      "+CIPMUX=": (fields) => {
        this.#isMultiple = fields.integer(0, 1) === 1;
      },
      "+SYSMSG=": (fields) => {
        this.#showsDetails = (fields.integer(0, 7) & 2) !== 0;
      },
      "+CIPDINFO=": (fields) => {
        this.showsPeers = fields.integer(0, 1) === 1;
      },
      [world.hasModePerLink ? "+CIPRECVTYPE=" : "+CIPRECVMODE="]: (fields) => {
        const id = world.hasModePerLink ? fields.integer(0, LINK_COUNT) : LINK_COUNT;
        const isPassive = fields.integer(0, 1) === 1;
        if (id === LINK_COUNT) this.#passive.fill(isPassive);
        else this.#passive[id] = isPassive;
      },
      "+CIPTCPOPT=": (fields) => {
        const id = fields.integer(0, LINK_COUNT - 1);
        fields.integer(-1, 0x7fff_ffff, -1);
        fields.integer(0, 1, 0);
        this.#sendTimeoutsMs[id] = fields.integer(0, 0x7fff_ffff, 0);
      },
      "+CIPSTART=": (fields) => this.#start(fields),
      "+CIPSEND=": (fields) => this.#send(fields),
      "+CIPRECVDATA=": (fields) => {
        const [id, length] = [fields.integer(0, LINK_COUNT - 1), fields.integer(1, 0x7fff_ffff)];
        if (!this.#passive[id] || !this.#links[id]?.fetch(length)) throw new Refusal();
      },
      "+CIPCLOSE=": (fields) => {
        const id = fields.integer(0, LINK_COUNT);
        if (id < LINK_COUNT && this.#links[id] === undefined) throw new Refusal();
        for (const link of id === LINK_COUNT ? this.#links : [this.#links[id]]) link?.close(false);
      },
      "+CIPSERVER=": (fields) => {
        if (fields.integer(0, 1) === 1) return this.#listen(fields.integer(1, 0xffff));
        fields.integer(0, 0, 0);
        return this.stopServer();
      },
      "+CIPSTO=": (fields) => void fields.integer(0, 7200),
    };
  }

  isPassive(id: number): boolean {
    return this.#passive[id];
  }

  onClosed(id: number): void {
    this.#links[id] = undefined;
    this.terminal.print(`${id},CLOSED\r\n`);
  }

  dropLinks(): void {
    this.#dialling.stopper.abort();
    for (const link of this.#links) link?.close(true);
  }

  stopServer(): void {
    this.#server?.close();
    this.#server = undefined;
  }

  #mayReach(address: string): boolean {
    return this.#world.mayReach?.(address) ?? address.startsWith("127.");
  }

  #readPeer(fields: Fields): [string, number] {
    const address = fields.text(64);
    need(isIPv4(address), "the model looks no name up");
    return [address, fields.integer(1, 0xffff)];
  }

  async #start(fields: Fields): Promise<void> {
    const [id, type] = [fields.integer(0, LINK_COUNT - 1), fields.text(5)];
    const [address, port] = this.#readPeer(fields);
    need(this.#isMultiple, "AT+CIPMUX=1 must come first");
    need(["TCP", "UDP", "SSL"].includes(type), "the type is unknown");
    const localPort = type === "UDP" ? fields.integer(1, 0xffff) : 0;
    if (type === "UDP") fields.integer(2, 2);
    else fields.integer(0, 7200, 0);
    if (this.#links[id] !== undefined) this.terminal.print("ALREADY CONNECTED\r\n");
    if (this.#links[id] !== undefined || !this.#world.isJoined()) throw new Refusal();
    this.#dialling = { id, stopper: new AbortController() };
    try {
      const ourPort = await (type === "UDP"
        ? this.#bind(id, localPort)
        : this.#dial(id, type, address, port));
      this.#announce(id, `"${type}",0,"${address}",${port},${ourPort}`);
    } catch {
      throw new Refusal();
    } finally {
      this.#dialling.id = -1;
    }
  }

  async #bind(id: number, port: number): Promise<number> {
    const socket = createSocket("udp4");
    try {
      socket.bind(port, this.#world.mayReach === undefined ? LOOPBACK : undefined);
      await once(socket, "listening", { signal: this.#dialling.stopper.signal });
    } catch (error) {
      socket.on("error", () => undefined).close();
      throw error;
    }
    this.#links[id] = new UdpLink(this, id, socket, this.#world.ports ?? new Map());
    return port;
  }

  async #dial(id: number, type: string, address: string, port: number): Promise<number | undefined> {
    const { signal } = this.#dialling.stopper;
    if (!this.#mayReach(address)) throw new Refusal();
    const plain = connect(this.#world.ports?.get(port) ?? port, address);
    plain.on("error", () => plain.destroy());
    try {
      await once(plain, "connect", { signal });
      const socket = type === "SSL" ? await this.#world.tls.secure(id, plain, signal) : plain;
      this.#links[id] = new TcpLink(this, id, socket, this.#sendTimeoutsMs[id]);
      return socket.localPort;
    } catch (error) {
      plain.destroy();
      throw error;
    }
  }

  #announce(id: number, details: string): void {
    this.terminal.print(this.#showsDetails ? `+LINK_CONN:0,${id},${details}\r\n` : `${id},CONNECT\r\n`);
  }

  async #send(fields: Fields): Promise<string> {
    const link = this.#links[fields.integer(0, LINK_COUNT - 1)];
    const length = fields.integer(1, 8192);
    if (link === undefined) throw new Refusal();
    const [address, port] = link instanceof UdpLink ? this.#readPeer(fields) : ["", 0];
    const bytes = await this.terminal.prompt(length);
    this.terminal.print(`\r\nRecv ${length} bytes\r\n`);
    const isAllowed = address === "" || this.#mayReach(address);
    return isAllowed && (await link.send(bytes, address, port)) ? "SEND OK" : "SEND FAIL";
  }

  async #listen(port: number): Promise<void> {
    need(this.#isMultiple, "AT+CIPMUX=1 must come first");
    need(this.#server === undefined, "there is a server already");
    const server = createServer((socket) => this.#admit(socket));
    this.#server = server;
    await once(server.listen(port, LOOPBACK), "listening").catch(() => {
      this.#server = undefined;
      throw new Refusal();
    });
  }

  #admit(socket: Socket): void {
    const id = this.#links.findIndex((link, index) => link === undefined && index !== this.#dialling.id);
    if (id < 0 || !this.#world.isJoined()) {
      socket.destroy();
      return;
    }
    this.#links[id] = new TcpLink(this, id, socket, this.#sendTimeoutsMs[id]);
    this.#announce(id, `"TCP",1,"${socket.remoteAddress}",${socket.remotePort},${socket.localPort}`);
  }
}

import type { Clock } from "@solder-os/hal";
import { standardClock } from "@solder-os/hal/standard";
import {
  type AccessPoint,
  type LinkState,
  NetStatus,
  type NetworkSettings,
  type NetworkStack,
  type StaticAddress,
  type WifiCredentials,
  type WifiLink,
} from "@solder-os/netsocket-port";
import type { SerialStream } from "../stream.js";
import { isIpv4, isPlainText } from "../text.js";
import { Channel } from "./channel.js";
import { EspDatagram } from "./datagram.js";
import { LinkTable } from "./link-table.js";
import type { SocketHost } from "./socket.js";
import { startUp } from "./start-up.js";
import { isSecureEnough, join, readRssi, readSettings, scan } from "./station.js";
import { EspStream } from "./stream.js";
import { type TlsOptions, TlsSetup } from "./tls.js";

export interface EspModemOptions extends TlsOptions {
  /** Gives 16 bits that cannot be guessed, for ports and DNS queries. */
  readonly randomId: () => number;
  /** In a build, it defaults to the board's. */
  readonly clock?: Clock;
  /** The default is "wifi". */
  readonly name?: string;
  /** How long the module may take to restart, or to answer a simple command. The default is 5,000. */
  readonly replyTimeoutMs?: number;
  /** Tells the module to obey RTS, after each reset. The default is whether the stream has that line. */
  readonly flowControl?: boolean;
}

const MOST_SOCKETS = 16;
/** With those of closed sockets, which still have bytes to send. */
const MOST_LINKS = 32;
const LAST_CHANNEL = 13;
const NO_SETTINGS: NetworkSettings = {
  address: "",
  netmask: "",
  gateway: "",
  macAddress: "",
  dnsServers: [],
};

/** An ESP32 or ESP8266 with Espressif's AT firmware. From its first use until `close`, it reads the stream. */
export class EspModem implements WifiLink {
  readonly name: string;
  readonly stack: NetworkStack;
  readonly #channel: Channel;
  readonly #host: SocketHost;
  readonly #usesFlowControl: boolean;
  #state: LinkState = "disconnected";
  #settings = NO_SETTINGS;
  #detail = "";
  #handler: (() => void) | undefined = undefined;
  #credentials: WifiCredentials | undefined = undefined;
  #radioChannel = 0;
  #staticAddress: StaticAddress | undefined = undefined;
  /** As the module last reported. */
  #isAssociated = false;
  /** Each makes the attempts before it void. */
  #disconnects = 0;

  constructor(stream: SerialStream, options: EspModemOptions) {
    if (typeof options?.randomId !== "function") throw new TypeError("EspModem needs the option randomId");
    const { randomId, name = "wifi", clock = standardClock, replyTimeoutMs = 5000 } = options;
    if (!Number.isInteger(replyTimeoutMs) || replyTimeoutMs < 1)
      throw new RangeError(`replyTimeoutMs must be an integer of 1 or more, but is ${replyTimeoutMs}`);
    const channel = new Channel(stream, clock, replyTimeoutMs, {
      onReport: (line) => this.#onReport(line),
      onPayload: (header, bytes) => this.#host.links.onPayload(header, bytes),
      onLost: () => this.#drop(this.#channel.detail),
    });
    const links = new LinkTable(channel);
    const host: SocketHost = {
      name,
      links,
      tls: new TlsSetup(channel, options),
      sockets: new Set(),
      randomId,
      address: "",
    };
    const hasRoom = (): boolean => host.sockets.size < MOST_SOCKETS && links.count < MOST_LINKS;
    this.name = name;
    this.#channel = channel;
    this.#host = host;
    this.#usesFlowControl = options.flowControl ?? stream.hasRts === true;
    this.stack = {
      families: [4],
      openDatagram: () => (hasRoom() ? new EspDatagram(host) : NetStatus.noSocket),
      openStream: () => (hasRoom() ? new EspStream(host) : NetStatus.noSocket),
      randomId,
    };
  }

  get state(): LinkState {
    return this.#state;
  }

  get settings(): NetworkSettings {
    return this.#settings;
  }

  get detail(): string {
    return this.#detail;
  }

  setHandler(handler: () => void): void {
    this.#handler = handler;
  }

  setAddress(address: StaticAddress | undefined): number {
    if (address !== undefined && ![address.address, address.netmask, address.gateway].every(isIpv4))
      return this.#refuse(NetStatus.parameter, "the modem has only IPv4");
    this.#staticAddress = address && { ...address };
    return NetStatus.ok;
  }

  setCredentials({ ssid, password, security }: WifiCredentials): number {
    if (security === "wep") return NetStatus.unsupported;
    if (!isPlainText(ssid) || !isPlainText(password))
      return this.#refuse(
        NetStatus.parameter,
        "the module takes no control character in an SSID or password",
      );
    this.#credentials = { ssid, password, security };
    return NetStatus.ok;
  }

  setChannel(channel: number): number {
    if (!Number.isInteger(channel) || channel < 0 || channel > LAST_CHANNEL)
      return this.#refuse(NetStatus.parameter, `the channels are 1 to ${LAST_CHANNEL}`);
    this.#radioChannel = channel;
    return NetStatus.ok;
  }

  scan(): Promise<AccessPoint[] | number> {
    return this.#channel.turn(async () => {
      const status = await startUp(this.#host, this.#usesFlowControl);
      const found = status < 0 ? status : await scan(this.#channel);
      return typeof found === "number" ? this.#refuse(found, this.#channel.detail) : found;
    });
  }

  async readRssi(): Promise<number> {
    if (this.#host.address === "") return 0;
    const rssi = await this.#channel.turn(() => readRssi(this.#channel));
    return rssi === NetStatus.deviceError ? this.#refuse(rssi, this.#channel.detail) : rssi;
  }

  async connect(): Promise<number> {
    const credentials = this.#credentials;
    const disconnects = this.#disconnects;
    const isVoid = (): boolean => this.#disconnects !== disconnects;
    if (this.#state !== "disconnected")
      return this.#state === "connecting" ? NetStatus.busy : NetStatus.isConnected;
    if (credentials === undefined) return this.#refuse(NetStatus.noSsid, "it has no credentials");
    this.#enter("connecting", NO_SETTINGS);
    return this.#channel.turn(async () => {
      const result = await this.#bringUp(credentials, isVoid);
      if (isVoid()) return this.#refuse(NetStatus.noConnection, "it was disconnected");
      if (typeof result !== "number") {
        this.#goUp(result);
        return NetStatus.ok;
      }
      this.#enter("disconnected", NO_SETTINGS);
      return this.#refuse(result, this.#channel.detail);
    });
  }

  /** The last bytes of sockets that were closed are sent first. */
  async disconnect(): Promise<number> {
    this.#disconnects++;
    const drained = this.#host.links.drain("the interface was disconnected");
    this.#goDown();
    await drained;
    await this.#channel.turn(() => this.#channel.send("AT+CWQAP"));
    return NetStatus.ok;
  }

  /** Fails all that is pending, and stops reading. The stream stays open, and the module is told nothing. */
  close(): void {
    this.#channel.close();
  }

  [Symbol.dispose](): void {
    this.close();
  }

  async #bringUp(credentials: WifiCredentials, isVoid: () => boolean): Promise<NetworkSettings | number> {
    const channel = this.#channel;
    if (isVoid() || (await startUp(this.#host, this.#usesFlowControl)) < 0) return NetStatus.deviceError;
    // The module may have kept links from a network that it lost. It refuses if it has none.
    await channel.send("AT+CIPCLOSE=5");
    const fixed = this.#staticAddress;
    const addressed = await (fixed === undefined
      ? channel.send("AT+CWDHCP=1,1")
      : channel.send("AT+CIPSTA=", [fixed.address, fixed.gateway, fixed.netmask]));
    // This forgets the last network's DNS servers.
    if (addressed < 0 || (await channel.send("AT+CIPDNS=0")) < 0) return NetStatus.deviceError;
    const point = await this.#choose(credentials);
    if (typeof point === "number") return point;
    const status = isVoid() ? NetStatus.noConnection : await join(channel, credentials, point.bssid);
    if (status < 0) return status;
    const settings = await readSettings(channel);
    if (settings === undefined) return NetStatus.deviceError;
    if (this.#isAssociated && isIpv4(settings.address) && settings.address !== "0.0.0.0") return settings;
    channel.detail = "the network was lost at once";
    return NetStatus.connectionLost;
  }

  /** AT+CWJAP takes no channel, and not every firmware takes a least security. So we pick, and name the BSSID. */
  async #choose({ ssid, security }: WifiCredentials): Promise<AccessPoint | number> {
    const found = await scan(this.#channel, ssid);
    if (typeof found === "number") return found;
    const tuned = found.filter(({ channel }) => this.#radioChannel === 0 || channel === this.#radioChannel);
    const chosen = tuned.find((point) => isSecureEnough(point.security, security));
    if (chosen !== undefined) return chosen;
    if (found.length === 0) {
      this.#channel.detail = "the network is not in range";
      return NetStatus.noSsid;
    }
    if (tuned.length === 0) {
      this.#channel.detail = `the network is not on channel ${this.#radioChannel}`;
      return NetStatus.noConnection;
    }
    this.#channel.detail = `the network's security is ${tuned[0].security}, not ${security}`;
    return NetStatus.authFailure;
  }

  #onReport(line: string): boolean {
    if (line === "WIFI DISCONNECT") this.#drop("the access point was lost");
    else if (line === "WIFI CONNECTED") this.#isAssociated = true;
    else if (line !== "WIFI GOT IP") return this.#host.links.onReport(line);
    else if (this.#host.address !== "") void this.#channel.turn(() => this.#followLease());
    return true;
  }

  async #followLease(): Promise<void> {
    const settings = await readSettings(this.#channel);
    if (settings !== undefined && this.#host.address !== "") this.#goUp(settings);
  }

  #drop(detail: string): void {
    this.#isAssociated = false;
    this.#host.links.cut(detail);
    if (this.#host.address === "") return;
    this.#detail = detail;
    this.#goDown();
  }

  #goUp(settings: NetworkSettings): void {
    this.#host.address = settings.address;
    this.#enter(settings.gateway === "0.0.0.0" ? "local" : "global", settings);
  }

  #goDown(): void {
    this.#host.address = "";
    for (const socket of this.#host.sockets) socket.cut();
    this.#enter("disconnected", NO_SETTINGS);
  }

  #enter(state: LinkState, settings: NetworkSettings): void {
    this.#state = state;
    this.#settings = settings;
    this.#handler?.();
  }

  #refuse(status: number, detail: string): number {
    this.#detail = detail;
    return status;
  }
}

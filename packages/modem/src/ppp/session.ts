import type { Alarm } from "@solder-os/hal";
import { NetStatus, type PointToPointSettings } from "@solder-os/netsocket-port";
import { Automaton } from "./automaton.js";
import type { PppConfig } from "./config.js";
import { DEFAULT_FORMAT, ESCAPE_ALL } from "./framing.js";
import { IpcpOptions } from "./ipcp.js";
import type { Ipv6Control, Ipv6Installer } from "./ipv6cp.js";
import { LcpOptions } from "./lcp.js";
import type { Line } from "./line.js";
import { Login } from "./login.js";
import {
  Code,
  decodePacket,
  join,
  LONGEST_QUOTE,
  type Packet,
  Protocol,
  toBytes,
  toNumber,
} from "./packet.js";
import { Wire } from "./wire.js";

const NO_SETTINGS: PointToPointSettings = { address: "", peerAddress: "", dnsServers: [] };
const MAGIC_BYTES = 4;
const LEAST_IPV6_MTU = 1280;

/** The phases of a link (RFC 1661, section 3), from when the line carries PPP until it has ended. */
export class Session {
  readonly wire: Wire;
  readonly login: Login;
  readonly ipcpOptions = new IpcpOptions();
  readonly ipv6: Ipv6Control | undefined;
  settings = NO_SETTINGS;
  detail = "";
  handler: () => void = () => undefined;
  readonly #config: PppConfig;
  readonly #line: Line;
  readonly #lcpOptions: LcpOptions;
  readonly #lcp: Automaton;
  readonly #ipcp: Automaton;
  readonly #deadline: Alarm;
  readonly #echo: Alarm;
  readonly #change: Alarm;
  #phase: "dead" | "alive" | "ending" = "dead";
  #echoesUnanswered = 0;
  #onOutcome: ((status: number) => void) | undefined = undefined;
  #onDead: (() => void)[] = [];

  constructor(line: Line, config: PppConfig, ipv6?: Ipv6Installer) {
    const wire = new Wire(line);
    this.wire = wire;
    this.#config = config;
    this.#line = line;
    this.#lcpOptions = new LcpOptions(config);
    this.#lcp = new Automaton(config, this.#lcpOptions, {
      send: (packet) => wire.sendControl(Protocol.lcp, packet),
      onUp: () => this.#authenticate(),
      onDown: (isEnding) => {
        // This stands for a refusal that was lost or never sent: RFC 1994, section 4.2.
        if (isEnding && this.login.isPending)
          this.#end(NetStatus.authFailure, "the peer ended the link during authentication");
        this.#leaveLink();
        this.#followDown(isEnding);
      },
      onFinished: () => this.abort(NetStatus.connectionTimeout, "the peer did not agree on a PPP link"),
    });
    this.#ipcp = new Automaton(config, this.ipcpOptions, {
      send: (packet) => wire.sendControl(Protocol.ipcp, packet),
      onUp: () => this.#comeUp(),
      onDown: (isEnding) => this.#followDown(isEnding),
      onFinished: () => this.#end(NetStatus.noAddress, "the peer did not agree on an address"),
    });
    this.login = new Login(config, {
      send: (protocol, packet) => wire.sendControl(protocol, packet),
      onAccepted: () => this.#startIpcp(),
      onRefused: () => this.#end(NetStatus.authFailure, "the peer refused the username or password"),
    });
    const { clock } = config;
    this.#deadline = clock.createAlarm(() => {
      const step = this.login.isPending ? "authentication did not end" : "PPP did not come up";
      this.#end(NetStatus.connectionTimeout, `${step} in time`);
    });
    this.#echo = clock.createAlarm(() => this.#sendEcho());
    this.#change = clock.createAlarm(() => this.handler());
    this.ipv6 = ipv6?.install(config, wire, () => this.#setAlarm(this.#change, 0));
  }

  get isAlive(): boolean {
    return this.#phase !== "dead";
  }

  get isLinkUp(): boolean {
    return this.settings !== NO_SETTINGS;
  }

  get mtu(): number {
    return this.#lcpOptions.mtu;
  }

  /** A link that cannot carry its longest packets must not carry IPv6 (RFC 5072, section 2). */
  get #usableIpv6(): Ipv6Control | undefined {
    return this.mtu >= LEAST_IPV6_MTU ? this.ipv6 : undefined;
  }

  open(): Promise<number> {
    if (this.#onOutcome !== undefined) return Promise.resolve(NetStatus.already);
    if (this.isAlive) this.abort(NetStatus.noConnection, "");
    return new Promise((resolve) => {
      this.#onOutcome = resolve;
      this.#phase = "alive";
      this.detail = "";
      this.wire.reader.reset();
      this.#setAlarm(this.#deadline, this.#config.negotiationTimeoutMs);
      this.#lcpOptions.reset();
      this.#lcp.start();
    });
  }

  /** Tells the peer, and resolves once it has agreed or has had its time. */
  close(): Promise<void> {
    if (!this.isAlive) return Promise.resolve();
    return new Promise((resolve) => {
      this.#onDead.push(() => resolve());
      this.#end(NetStatus.noConnection, "the link was disconnected");
    });
  }

  /** Ends at once, as when the line is gone. */
  abort(status: number, detail: string): void {
    if (!this.isAlive) return;
    this.#lcp.stop();
    this.#end(status, detail);
    this.#phase = "dead";
    this.#line.discard();
    for (const resolve of this.#onDead.splice(0)) resolve();
  }

  send(packet: Uint8Array, length: number): number {
    if (!this.isLinkUp) return NetStatus.noConnection;
    if (length < 0 || length > this.mtu || length > packet.length) return NetStatus.parameter;
    const isIpv6 = this.ipv6 !== undefined && packet[0] >> 4 === 6;
    if (isIpv6 && this.ipv6?.id === undefined) return NetStatus.noConnection;
    return this.wire.sendPacket(packet, length, isIpv6 ? Protocol.ipv6 : Protocol.ip);
  }

  /** Takes bytes from the line. It may run the handler. */
  feed(bytes: Uint8Array, start: number, end: number): void {
    const { wire } = this;
    for (let index = start; index < end && this.isAlive; index++) {
      if (wire.reader.push(bytes[index])) this.#takeFrame();
    }
    if (wire.hasPacket) this.handler();
  }

  #takeFrame(): void {
    const { reader, counters } = this.wire;
    const { protocol } = reader;
    counters.received++;
    if (protocol === Protocol.ip || (protocol === Protocol.ipv6 && this.#usableIpv6 !== undefined)) {
      const isAgreed = this.isLinkUp && (protocol === Protocol.ip || this.ipv6?.id !== undefined);
      if (!isAgreed || !this.wire.keepPacket()) counters.dropped++;
    } else if (!this.#takeControl(protocol, reader.bytes.subarray(reader.start, reader.end)))
      counters.malformed++;
  }

  #takeControl(protocol: number, bytes: Uint8Array): boolean {
    const isLogin = protocol === Protocol.pap || protocol === Protocol.chap;
    const ipv6 = protocol === Protocol.ipv6cp ? this.#usableIpv6 : undefined;
    if (!isLogin && ipv6 === undefined && protocol !== Protocol.lcp && protocol !== Protocol.ipcp) {
      const data = join([toBytes(protocol, 2), bytes.subarray(0, LONGEST_QUOTE)]);
      if (this.#lcp.isOpened && !this.login.isPending)
        this.#sendLcp(Code.protocolReject, this.#lcp.nextId(), data);
      return true;
    }
    const packet = decodePacket(bytes);
    if (packet === undefined) return false;
    if (ipv6 !== undefined) return ipv6.receive(packet);
    if (isLogin) return this.login.receive(protocol, packet);
    return protocol === Protocol.lcp ? this.#takeLcp(packet) : this.#ipcp.receive(packet);
  }

  #takeLcp(packet: Packet): boolean {
    const { code, id, data } = packet;
    if (code === Code.codeReject && data.length > 0 && data[0] === Code.echoRequest) this.#echo.cancel();
    if (code < Code.protocolReject || code > Code.discardRequest) {
      const isReadable = this.#lcp.receive(packet);
      if (this.#lcpOptions.isLoopedBack) this.abort(NetStatus.noConnection, "the line is looped back");
      return isReadable;
    }
    if (data.length < (code === Code.protocolReject ? 2 : MAGIC_BYTES)) return false;
    if (!this.#lcp.isOpened) return true;
    if (code === Code.protocolReject) {
      this.#takeProtocolReject(toNumber(data.subarray(0, 2)));
      return true;
    }
    const { magic } = this.#lcpOptions;
    if (magic !== 0 && toNumber(data.subarray(0, MAGIC_BYTES)) === magic) return true;
    if (code === Code.echoReply) this.#echoesUnanswered = 0;
    if (code === Code.echoRequest)
      this.#sendLcp(
        Code.echoReply,
        id,
        join([toBytes(magic, MAGIC_BYTES), data.subarray(MAGIC_BYTES, this.mtu - 4)]),
      );
    return true;
  }

  #takeProtocolReject(protocol: number): void {
    if (protocol === Protocol.ipcp || protocol === Protocol.ip)
      this.#end(NetStatus.noAddress, "the peer does not carry IPv4");
    else if (protocol === Protocol.ipv6cp || protocol === Protocol.ipv6) this.ipv6?.stop();
    else if (protocol === Protocol.lcp) this.#end(NetStatus.connectionLost, "the peer rejected LCP");
    else if (this.login.isPending && protocol === this.#lcpOptions.authentication)
      this.#end(NetStatus.authFailure, "the peer rejected the authentication that it asked for");
  }

  #authenticate(): void {
    const { format, receiveAccm, authentication } = this.#lcpOptions;
    this.wire.format = format;
    this.wire.reader.accm = receiveAccm;
    this.#echoesUnanswered = 0;
    if (this.#config.echoIntervalMs > 0) this.#setAlarm(this.#echo, this.#config.echoIntervalMs);
    if (authentication === 0) this.#startIpcp();
    else this.login.start(authentication);
  }

  #startIpcp(): void {
    this.ipcpOptions.reset();
    this.#ipcp.start();
    this.#usableIpv6?.start();
  }

  #comeUp(): void {
    const { settings } = this.ipcpOptions;
    if (settings === undefined) {
      this.#end(NetStatus.noAddress, "the peer gave no address");
      return;
    }
    this.#deadline.cancel();
    this.#setSettings(settings);
    this.#settle(NetStatus.ok);
  }

  /** A link that was not up keeps the deadline that it has, or a peer could put that off for ever. */
  #followDown(isEnding: boolean): void {
    if (isEnding) this.#end(NetStatus.connectionLost, "the peer ended the link");
    else if (this.isLinkUp) {
      this.#setSettings(NO_SETTINGS);
      this.#setAlarm(this.#deadline, this.#config.negotiationTimeoutMs);
    }
  }

  #leaveLink(): void {
    this.#ipcp.stop();
    this.ipv6?.stop();
    this.login.stop();
    this.#echo.cancel();
    this.wire.format = DEFAULT_FORMAT;
    this.wire.reader.accm = ESCAPE_ALL;
  }

  /** Only the first cause is reported. */
  #end(status: number, detail: string): void {
    if (this.#phase !== "alive") return;
    this.#phase = "ending";
    this.detail = detail;
    this.#deadline.cancel();
    this.#leaveLink();
    this.#setSettings(NO_SETTINGS);
    this.#settle(status);
    this.#lcp.close();
  }

  #sendEcho(): void {
    if (this.#echoesUnanswered >= this.#config.echoFailures) {
      this.abort(NetStatus.connectionLost, "the peer stopped answering LCP echoes");
      return;
    }
    this.#echoesUnanswered++;
    this.#setAlarm(this.#echo, this.#config.echoIntervalMs);
    this.#sendLcp(Code.echoRequest, this.#lcp.nextId(), toBytes(this.#lcpOptions.magic, MAGIC_BYTES));
  }

  #sendLcp(code: number, id: number, data: Uint8Array): void {
    this.wire.sendControl(Protocol.lcp, { code, id, data });
  }

  #setSettings(settings: PointToPointSettings): void {
    if (settings === this.settings) return;
    this.settings = settings;
    this.wire.dropPackets();
    this.#setAlarm(this.#change, 0);
  }

  #settle(status: number): void {
    this.#onOutcome?.(status);
    this.#onOutcome = undefined;
  }

  #setAlarm(alarm: Alarm, delayMs: number): void {
    alarm.set(this.#config.clock.nowUs() + delayMs * 1000);
  }
}

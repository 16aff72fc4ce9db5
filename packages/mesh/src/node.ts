import type { RadioPort } from "@solder-os/hal";
import { type LinkState, NetStatus } from "@solder-os/netsocket-port";
import {
  Count,
  type IpAddress,
  type Ipv6Driver,
  isLinkLocal,
  isLinkScoped,
  type LinkServices,
  type Timer,
  Verdict,
} from "@solder-os/netstack/link";
import { OwnAddresses } from "./addresses.js";
import { CONTROL_BYTES, Forwarder } from "./forwarder.js";
import { Lowpan } from "./lowpan/lowpan.js";
import { Receiver } from "./mac/receiver.js";
import type { LinkSecurity } from "./mac/security.js";
import { Transmitter } from "./mac/transmitter.js";
import { Messenger } from "./messenger.js";
import { Advertisement } from "./nd/advertisement.js";
import { NdRouter } from "./nd/router.js";
import type { Settings } from "./options.js";
import type { Role, RoleInstaller } from "./role.js";
import { Dodag } from "./rpl/dodag.js";
import { Member } from "./rpl/member.js";
import { Contexts } from "./wire/contexts.js";
import { BROADCAST } from "./wire/link-address.js";

/** IEEE 802.15.4 without the checksum. */
const PCAP_LINK_TYPE = 230;
const MINUTE_MS = 60_000;
const DIGITS = "0123456789abcdef";

/** Counts since the interface was made. The stack's own statistics have the frames, and what is malformed or overflowed. */
export interface MeshStatistics {
  /** Packets of other nodes that were sent on. */
  readonly forwarded: number;
  /** Frames that were given up, after all their retries. */
  readonly undelivered: number;
  /** Frames that had come before: duplicates, and replays. */
  readonly repeated: number;
  /** Frames that were forged or damaged, or had another key or level of security. */
  readonly unauthentic: number;
}

/** One node of a mesh, as a link of the stack. It holds the layers, which reach each other through it. */
export class Node implements Ipv6Driver {
  readonly linkType = PCAP_LINK_TYPE;
  readonly services: LinkServices;
  readonly radio: RadioPort;
  readonly settings: Settings;
  readonly security: LinkSecurity | undefined;
  readonly addresses: OwnAddresses;
  readonly contexts = new Contexts();
  readonly counts = { forwarded: 0, undelivered: 0, repeated: 0, unauthentic: 0 };
  readonly transmitter: Transmitter;
  readonly receiver: Receiver;
  readonly lowpan: Lowpan;
  readonly forwarder: Forwarder;
  readonly messenger: Messenger;
  readonly advertisement: Advertisement;
  readonly ndRouter: NdRouter;
  readonly dodag: Dodag;
  readonly role: Role;
  state: LinkState = "disconnected";
  /** Why it is not global, if it knows. */
  detail = "";
  readonly #minuteTimer: Timer;

  constructor(
    services: LinkServices,
    radio: RadioPort,
    settings: Settings,
    security: LinkSecurity | undefined,
    installer: RoleInstaller | undefined,
  ) {
    this.services = services;
    this.radio = radio;
    this.settings = settings;
    this.security = security;
    this.addresses = new OwnAddresses(radio.eui64);
    this.transmitter = new Transmitter(this);
    this.receiver = new Receiver(this);
    this.lowpan = new Lowpan(this);
    this.forwarder = new Forwarder(this);
    this.messenger = new Messenger(this);
    this.advertisement = new Advertisement(this);
    this.ndRouter = new NdRouter(this);
    this.dodag = new Dodag(this);
    this.role = installer === undefined ? new Member(this) : installer.install(this);
    this.#minuteTimer = services.timers.create(() => this.#age());
    radio.setHandler(() => services.pollStack());
  }

  get macAddress(): string {
    let text = "";
    for (const byte of this.radio.eui64) text += `:${DIGITS[byte >> 4]}${DIGITS[byte & 15]}`;
    return text.slice(1);
  }

  get assigned(): IpAddress[] {
    const { linkLocal, global, isConfirmed } = this.addresses;
    if (this.state === "disconnected") return [];
    return isConfirmed ? [linkLocal, global] : [linkLocal];
  }

  get dnsServers(): IpAddress[] {
    return this.advertisement.dnsServers;
  }

  start(): number {
    const { radio, settings } = this;
    try {
      this.security?.counter.prepare();
    } catch (error) {
      this.failSecurity(error);
      return NetStatus.deviceError;
    }
    const hasFailed = radio.powerUp(settings.channel, settings.powerDbm) < 0;
    this.detail = hasFailed ? "the radio did not start" : "";
    if (hasFailed) return NetStatus.deviceError;
    this.state = "local";
    this.#minuteTimer.start(MINUTE_MS);
    this.#join(settings.shortAddress);
    return NetStatus.ok;
  }

  stop(): void {
    if (this.state === "disconnected") return;
    this.state = "disconnected";
    this.#minuteTimer.cancel();
    this.#leave();
    this.transmitter.stop();
    this.radio.powerDown();
  }

  /** Stops, so that the interface starts it again after a while. */
  fail(detail: string): void {
    this.detail = detail;
    this.stop();
    this.services.refresh();
  }

  failSecurity(error: unknown): void {
    this.fail(`no frame can be secured: ${(error as Error).message}`);
  }

  /** Another node has our address. One that came from a short address can be replaced. */
  abandonAddress(): void {
    this.addresses.isConfirmed = false;
    this.detail = "another node has this one's address";
    if (this.addresses.link.isShort) {
      this.#leave();
      this.#join(undefined);
    } else this.refresh();
  }

  /** Works the state out anew, and tells the stack. */
  refresh(): void {
    const { isGlobal } = this.role;
    this.state = isGlobal ? "global" : "local";
    this.addresses.isConfirmed ||= isGlobal;
    if (isGlobal) this.detail = "";
    this.services.refresh();
  }

  drop(verdict: number): void {
    this.services.count(verdict === Verdict.malformed ? Count.malformed : Count.ignored);
  }

  owns(address: IpAddress): boolean {
    const { addresses } = this;
    const isUsable = this.state !== "disconnected" && (addresses.isConfirmed || isLinkLocal(address));
    return isUsable && addresses.includes(address);
  }

  isOnLink(address: IpAddress): boolean {
    return (
      isLinkLocal(address) ||
      (this.state === "global" ? this.addresses.isInMesh(address) : this.owns(address))
    );
  }

  sourceFor(destination: IpAddress): IpAddress {
    const { addresses } = this;
    return addresses.isConfirmed && !isLinkScoped(destination) ? addresses.global : addresses.linkLocal;
  }

  send(length: number): number {
    return this.forwarder.send(length, CONTROL_BYTES);
  }

  maintain(): void {
    this.transmitter.poll();
  }

  receiveFrame(): boolean {
    return this.state !== "disconnected" && this.receiver.poll();
  }

  #join(shortAddress: number | undefined): void {
    this.addresses.reset(shortAddress);
    this.radio.setAddress(this.settings.panId, shortAddress ?? BROADCAST);
    this.role.start();
    this.refresh();
  }

  #leave(): void {
    this.role.stop();
    this.dodag.leave();
    this.ndRouter.stop();
    this.advertisement.clear();
    this.lowpan.reassemblies.clear();
  }

  #age(): void {
    this.#minuteTimer.start(MINUTE_MS);
    this.ndRouter.age();
    this.role.age();
  }
}

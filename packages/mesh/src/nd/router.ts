import {
  IpAddress,
  isIpv6Host,
  isLinkLocal,
  read8,
  read16,
  type Timer,
  write8,
} from "@solder-os/netstack/link";
import { MESSAGE } from "../messenger.js";
import type { Node } from "../node.js";
import { BROADCAST, LinkAddress } from "../wire/link-address.js";
import {
  areNdOptionsValid,
  Duplicate,
  findNdOption,
  isDuplicateCheckValid,
  NdOption,
  NdType,
  NeighbourFlag,
  NeighbourMessage,
  ndOptionLength,
  Registration,
  RegistrationOption,
  RouterSolicitation,
  readLinkOption,
  writeLinkOption,
  writeRegistrationOption,
} from "../wire/nd.js";

const ALL_NODES = 1;
/** Section 9. */
const LONGEST_ADVERTISEMENT_DELAY_MS = 2000;
const DUPLICATE_REQUESTS = 3;
const TENTATIVE_MINUTES = 1;

/** Section 6.5: whether the registration option at that place is such as a host may send. */
function isRequest(rx: Uint8Array, at: number): boolean {
  const status = read8(rx, at + RegistrationOption.status);
  return ndOptionLength(rx, at) === RegistrationOption.length && status === Registration.success;
}

class Registrant {
  readonly address = new IpAddress();
  readonly eui64 = new LinkAddress();
  readonly link = new LinkAddress();
  /** What it has asked for. */
  minutes = 0;
  /** Below 0, the place is free. */
  minutesLeft = -1;
  isRegistered = false;
  /** How often the border router has been asked, with no answer yet. */
  requests = 0;
}

/** A router's part in RFC 6775. Any node answers for its own addresses, but only one that can forward does the rest. */
export class NdRouter {
  readonly #node: Node;
  readonly #registrants: Registrant[] = [];
  /** For an answer to one that gets no place. */
  readonly #asker = new Registrant();
  readonly #timer: Timer;
  readonly #solicitor = new LinkAddress();
  readonly #scratch = new IpAddress();

  constructor(node: Node) {
    this.#node = node;
    this.#timer = node.services.timers.create(() => this.#advertise(this.#solicitor));
  }

  get #isServing(): boolean {
    const { settings, dodag, advertisement } = this.#node;
    return !settings.isLeaf && dodag.isOffering && !advertisement.borderRouter.isUnspecified;
  }

  stop(): void {
    this.#timer.cancel();
    for (const each of this.#registrants) each.minutesLeft = -1;
  }

  age(): void {
    for (const each of this.#registrants) each.minutesLeft = Math.max(each.minutesLeft - 1, -1);
  }

  /** The link address of a neighbour that has registered that address. */
  linkOf(address: IpAddress): LinkAddress | undefined {
    const registrant = this.#find(address);
    return registrant?.isRegistered ? registrant.link : undefined;
  }

  /** Many routers may hear one that is for all, so each waits at random. Several that come meanwhile share an answer. */
  receiveRouterSolicitation(): boolean {
    const { services, forwarder } = this.#node;
    const { layout, source } = forwarder;
    if (!areNdOptionsValid(services.rx, layout.payloadAt + RouterSolicitation.options, layout.length))
      return false;
    if (!this.#isServing || !isLinkLocal(source)) return true;
    if (!forwarder.destination.isMulticast) this.#advertise(this.#asker.link.takeFrom(source));
    else if (!this.#timer.isSet) {
      this.#solicitor.takeFrom(source);
      this.#timer.start(services.randomBelow(LONGEST_ADVERTISEMENT_DELAY_MS));
    } else if (!this.#solicitor.isIn(source)) this.#solicitor.setShort(BROADCAST);
    return true;
  }

  /** Section 6.5. */
  receiveNeighbourSolicitation(): boolean {
    const { services, forwarder, addresses, receiver } = this.#node;
    const { rx } = services;
    const { layout, source } = forwarder;
    const options = layout.payloadAt + NeighbourMessage.options;
    if (!areNdOptionsValid(rx, options, layout.length)) return false;
    const target = this.#scratch.read(rx, layout.payloadAt + NeighbourMessage.target);
    if (source.isUnspecified && this.#node.owns(target)) this.#defend(target);
    if (!isIpv6Host(source) || !addresses.includes(target)) return true;
    const asker = this.#asker;
    const linkAt = findNdOption(rx, options, layout.length, NdOption.sourceLink, 0);
    const at = findNdOption(rx, options, layout.length, NdOption.registration, 0);
    if (at !== 0 && !isRequest(rx, at)) return true;
    if (linkAt === 0) asker.link.copy(receiver.header.source);
    else readLinkOption(rx, linkAt, asker.link);
    if (asker.link.isBroadcast) return false;
    asker.address.copy(source);
    if (at === 0 || linkAt === 0) {
      const end = this.#writeOwnAddress(target, NeighbourFlag.isSolicited);
      this.#node.messenger.direct(target, source, asker.link, end);
    } else if (this.#isServing) {
      asker.eui64.readEui64(rx, at + RegistrationOption.eui64);
      asker.minutes = read16(rx, at + RegistrationOption.minutes);
      this.#register(asker);
    }
    return true;
  }

  /** Section 8.2.5. */
  receiveConfirmation(): boolean {
    const { services, forwarder, advertisement } = this.#node;
    const { rx } = services;
    const at = forwarder.layout.payloadAt;
    if (!isDuplicateCheckValid(rx, at, forwarder.layout.length)) return false;
    const registrant = this.#find(this.#scratch.read(rx, at + Duplicate.address));
    const eui64 = this.#asker.eui64.readEui64(rx, at + Duplicate.eui64);
    const isAwaited = registrant !== undefined && registrant.requests > 0 && registrant.eui64.equals(eui64);
    if (isAwaited && forwarder.source.equals(advertisement.borderRouter))
      this.#conclude(registrant, read8(rx, at + Duplicate.status));
    return true;
  }

  #advertise(to: LinkAddress): void {
    const { messenger, advertisement } = this.#node;
    if (!this.#isServing) return;
    if (to.isBroadcast) messenger.toGroup(ALL_NODES, advertisement.write());
    else messenger.toNeighbour(to, advertisement.write());
  }

  #register(asker: Registrant): void {
    const { addresses, role } = this.#node;
    const { address, eui64 } = asker;
    const known = this.#find(address);
    if (addresses.includes(address) || (known !== undefined && !known.eui64.equals(eui64))) {
      this.#answer(asker, Registration.duplicate);
      return;
    }
    // A link-local address tells its own link address, so it needs no place.
    const registrant = addresses.isInMesh(address) ? (known ?? this.#makeRoom(asker)) : undefined;
    if (registrant === undefined) {
      this.#answer(asker, isLinkLocal(address) ? Registration.success : Registration.full);
      return;
    }
    registrant.link.copy(asker.link);
    registrant.minutes = asker.minutes;
    registrant.requests = (registrant.requests + 1) | 0;
    const isUnanswered = registrant.requests > DUPLICATE_REQUESTS;
    const status = isUnanswered ? Registration.success : role.claim(address, eui64, asker.minutes);
    if (status >= 0) this.#conclude(registrant, status);
  }

  #conclude(registrant: Registrant, status: number): void {
    registrant.requests = 0;
    registrant.isRegistered = status === Registration.success && registrant.minutes > 0;
    registrant.minutesLeft = registrant.isRegistered ? registrant.minutes : -1;
    this.#answer(registrant, status);
  }

  /** Section 6.5.2: a refusal goes to the EUI-64, since the address may be another node's. */
  #answer({ address, link, eui64, minutes }: Registrant, status: number): void {
    const { addresses, messenger } = this.#node;
    const tx = this.#beginAnswer(addresses.linkLocal, NeighbourFlag.isSolicited);
    const end = writeRegistrationOption(tx, MESSAGE + NeighbourMessage.options, status, minutes, eui64);
    if (status === Registration.success) messenger.direct(addresses.linkLocal, address, link, end);
    else messenger.toNeighbour(eui64, end);
  }

  /** RFC 4861, section 7.2.4: one that checks for duplicates has no address yet, so the answer is for all. */
  #defend(target: IpAddress): void {
    this.#node.messenger.toGroup(ALL_NODES, this.#writeOwnAddress(target, 0));
  }

  /** Gives where the message ends. */
  #writeOwnAddress(target: IpAddress, flags: number): number {
    const tx = this.#beginAnswer(target, flags);
    const end = writeLinkOption(tx, MESSAGE + NeighbourMessage.options, this.#node.addresses.link);
    write8(tx, MESSAGE + NeighbourMessage.options, NdOption.targetLink);
    return end;
  }

  #beginAnswer(target: IpAddress, flags: number): Uint8Array {
    const tx = this.#node.messenger.begin(NdType.neighbourAdvertisement, 0);
    write8(
      tx,
      MESSAGE + NeighbourMessage.flags,
      flags | (this.#node.settings.isLeaf ? 0 : NeighbourFlag.isRouter),
    );
    target.write(tx, MESSAGE + NeighbourMessage.target);
    return tx;
  }

  #find(address: IpAddress): Registrant | undefined {
    for (const each of this.#registrants)
      if (each.minutesLeft >= 0 && each.address.equals(address)) return each;
    return undefined;
  }

  #makeRoom(asker: Registrant): Registrant | undefined {
    let chosen: Registrant | undefined;
    for (const each of this.#registrants) if (each.minutesLeft < 0) chosen = each;
    if (chosen === undefined && this.#registrants.length < this.#node.settings.registrations) {
      chosen = new Registrant();
      this.#registrants.push(chosen);
    }
    if (chosen === undefined) return undefined;
    chosen.address.copy(asker.address);
    chosen.eui64.copy(asker.eui64);
    chosen.minutesLeft = TENTATIVE_MINUTES;
    chosen.isRegistered = false;
    chosen.requests = 0;
    return chosen;
  }
}

import { IpAddress, isLinkLocal, LINK_LOCAL_WORD, read8, read16, type Timer } from "@solder-os/netstack/link";
import { MESSAGE } from "../messenger.js";
import type { Node } from "../node.js";
import { LinkAddress } from "../wire/link-address.js";
import {
  areNdOptionsValid,
  findNdOption,
  NdOption,
  NdType,
  NeighbourMessage,
  ndOptionLength,
  PrefixFlag,
  PrefixOption,
  Registration,
  RegistrationOption,
  RouterAdvertisement,
  RouterSolicitation,
  writeLinkOption,
  writeRegistrationOption,
} from "../wire/nd.js";
import { readPrefix } from "./advertisement.js";

const ALL_ROUTERS = 2;
const REGISTRATION_MINUTES = 60;
/** RPL gets this long to find a parent before any router will do. */
const FIRST_SEARCH_MS = 4000;
/** Section 9. */
const SEARCH_INTERVAL_MS = 10_000;
const LONGEST_SEARCH_INTERVAL_MS = 60_000;
const RETRY_MS = 1000;
const SOLICITATIONS = 3;
/** A router answers the fourth, if the border router has not answered it (section 8.2.6). */
const REGISTRATION_TRIES = 4;
const LONGEST_REST_MS = 30 * 60_000;
const LONGEST_LIFETIME_SECONDS = 0xffff;
const SHORTEST_REST_MS = 10_000;

/**
 * A host's part in RFC 6775: it asks a router for the network's settings, and registers its address there. That router is
 * the parent in RPL. Without RPL it is whichever answers first, and is then also the way to everywhere.
 */
export class NdHost {
  readonly router = new LinkAddress();
  /** Who chose the router. */
  mode: "searching" | "advertised" | "parent" | "paused" = "paused";
  isRegistered = false;
  /** Whether the address may be used: it is registered, or the parent does not take registrations. */
  isSettled = false;
  readonly #node: Node;
  readonly #onChange: () => void;
  readonly #timer: Timer;
  readonly #scratch = new IpAddress();
  readonly #named = new LinkAddress();
  #phase: "resting" | "soliciting" | "registering" = "resting";
  #tries = 0;
  #restMs = 0;
  #failures = 0;

  constructor(node: Node, onChange: () => void) {
    this.#node = node;
    this.#onChange = onChange;
    this.#timer = node.services.timers.create(() => this.#step());
  }

  /** Forgets the router and the registration. */
  reset(): void {
    this.pause();
    this.isRegistered = false;
    this.isSettled = false;
    this.#failures = 0;
  }

  pause(): void {
    this.mode = "paused";
    this.#phase = "resting";
    this.#timer.cancel();
  }

  search(): void {
    this.reset();
    this.mode = "searching";
    this.#begin("soliciting", FIRST_SEARCH_MS + this.#node.services.randomBelow(RETRY_MS));
  }

  /** The border router keeps a registration through a change of parent, so only its renewal goes to the new one. */
  follow(parent: LinkAddress): void {
    const isResting = this.#phase === "resting" && this.mode !== "paused" && this.isSettled;
    this.mode = "parent";
    this.router.copy(parent);
    if (!isResting) this.#begin("soliciting", 0);
  }

  /** A frame to the router was not acknowledged. */
  doubt(): void {
    if (this.mode === "advertised" && this.#phase === "resting") this.#begin("soliciting", 0);
  }

  receiveRouterAdvertisement(): boolean {
    const node = this.#node;
    const { rx } = node.services;
    const { layout, source } = node.forwarder;
    const options = layout.payloadAt + RouterAdvertisement.options;
    if (!areNdOptionsValid(rx, options, layout.length) || !isLinkLocal(source)) return false;
    const lifetime = read16(rx, layout.payloadAt + RouterAdvertisement.routerLifetime);
    const isWanted = this.mode === "searching" || (this.mode !== "paused" && this.router.isIn(source));
    if (!isWanted) return true;
    if (this.mode !== "parent" && (lifetime === 0 || !this.#takePrefix(options, layout.length))) {
      if (lifetime === 0 && this.mode === "advertised") this.#giveUp();
      return true;
    }
    if (this.mode === "searching") this.mode = "advertised";
    this.router.takeFrom(source);
    const isOutdated = this.mode === "parent" && node.advertisement.isOutdated(options, layout.length);
    const seconds = isOutdated ? LONGEST_LIFETIME_SECONDS : node.advertisement.read(options, layout.length);
    this.#restMs = Math.min(seconds, lifetime || LONGEST_LIFETIME_SECONDS) * 500;
    if (this.#phase === "soliciting" || !node.addresses.isConfirmed) this.#begin("registering", 0);
    node.refresh();
    return true;
  }

  receiveNeighbourAdvertisement(): boolean {
    const node = this.#node;
    const { rx } = node.services;
    const { layout } = node.forwarder;
    const options = layout.payloadAt + NeighbourMessage.options;
    if (!areNdOptionsValid(rx, options, layout.length)) return false;
    const at = findNdOption(rx, options, layout.length, NdOption.registration, RegistrationOption.length);
    if (at === 0 || ndOptionLength(rx, at) !== RegistrationOption.length || this.#phase !== "registering")
      return true;
    if (!this.#named.readEui64(rx, at + RegistrationOption.eui64).equals(node.addresses.eui64)) return true;
    const status = read8(rx, at + RegistrationOption.status);
    if (status === Registration.success) {
      this.#failures = 0;
      this.#rest(true, true, Math.min(this.#restMs, read16(rx, at + RegistrationOption.minutes) * 30_000));
    } else if (status !== Registration.duplicate) this.#giveUp();
    else {
      this.#rest(false, false, LONGEST_SEARCH_INTERVAL_MS);
      node.abandonAddress();
    }
    return true;
  }

  /** Keeps the present prefix if it is among them. */
  #takePrefix(start: number, end: number): boolean {
    const { addresses, services } = this.#node;
    const { rx } = services;
    let first = 0;
    for (let at = start; at < end; at += ndOptionLength(rx, at)) {
      const isPrefix = read8(rx, at) === NdOption.prefix && ndOptionLength(rx, at) === PrefixOption.length;
      // Section 5.4: in a mesh, no prefix is on the link.
      if (!isPrefix || read8(rx, at + PrefixOption.flags) & PrefixFlag.onLink) continue;
      if (!readPrefix(rx, at, this.#scratch)) continue;
      if (addresses.isInMesh(this.#scratch)) return true;
      first ||= at;
    }
    if (first === 0) return false;
    addresses.usePrefix(this.#scratch.read(rx, first + PrefixOption.prefix));
    this.isRegistered = false;
    return true;
  }

  #begin(phase: "soliciting" | "registering", delayMs: number): void {
    this.#phase = phase;
    this.#tries = 0;
    this.#timer.start(delayMs);
  }

  #step(): void {
    if (this.#phase === "resting") this.#begin("soliciting", 0);
    const tries = this.#tries;
    const isSoliciting = this.#phase === "soliciting";
    const isSearching = this.mode === "searching";
    if (!isSearching && tries >= (isSoliciting ? SOLICITATIONS : REGISTRATION_TRIES)) {
      this.#giveUp();
      return;
    }
    this.#tries = Math.min(tries + 1, 8);
    const searchMs = Math.min(SEARCH_INTERVAL_MS << Math.max(tries - 1, 0), LONGEST_SEARCH_INTERVAL_MS);
    const retryMs = isSoliciting ? RETRY_MS : Math.max(this.#node.dodag.roundTripMs, RETRY_MS);
    this.#timer.start((isSearching ? searchMs : retryMs) + this.#node.services.randomBelow(retryMs));
    if (isSoliciting) this.#solicit();
    else this.#register();
  }

  #solicit(): void {
    const { messenger, addresses } = this.#node;
    const tx = messenger.begin(NdType.routerSolicitation, 0);
    const end = writeLinkOption(tx, MESSAGE + RouterSolicitation.options, addresses.link);
    if (this.mode === "searching") messenger.toGroup(ALL_ROUTERS, end);
    else messenger.toNeighbour(this.router, end);
  }

  /** Section 5.5.1: the address is the source, and the router is the target. */
  #register(): void {
    const { messenger, addresses } = this.#node;
    const router = this.router.putIn(this.#scratch, LINK_LOCAL_WORD, 0);
    const tx = messenger.begin(NdType.neighbourSolicitation, 0);
    router.write(tx, MESSAGE + NeighbourMessage.target);
    const at = writeLinkOption(tx, MESSAGE + NeighbourMessage.options, addresses.link);
    const end = writeRegistrationOption(tx, at, Registration.success, REGISTRATION_MINUTES, addresses.eui64);
    messenger.direct(addresses.global, router, this.router, end);
  }

  /** RPL's routes need no registration, so a parent that takes none will still do. It is asked again, ever less often. */
  #giveUp(): void {
    if (this.mode !== "parent") {
      this.search();
      this.#onChange();
      return;
    }
    this.#failures = Math.min(this.#failures + 1, 8);
    this.#rest(false, true, SHORTEST_REST_MS << this.#failures);
  }

  #rest(isRegistered: boolean, isSettled: boolean, durationMs: number): void {
    const restMs = Math.max(Math.min(durationMs, LONGEST_REST_MS), SHORTEST_REST_MS);
    this.isRegistered = isRegistered;
    this.isSettled = isSettled;
    this.#phase = "resting";
    this.#timer.start(restMs - this.#node.services.randomBelow(restMs >> 2));
    this.#onChange();
  }
}

import type { Network } from "../ip/network.js";
import type { Timer } from "../timers.js";
import { IpAddress } from "../wire/address.js";
import type { Link } from "./link.js";

/** A new membership is reported once more within this time, in case the first report was lost. */
const REPEAT_MS = 1000;

class Group {
  readonly address = new IpAddress();
  users = 0;
  /** The report that the timer will send. */
  due: "none" | "repeat" | "answer" = "none";
}

/** The multicast groups of one link: what IGMP (RFC 2236) and MLD (RFC 3810) have in common. */
export class Groups {
  readonly all: Group[] = [];
  readonly #network: Network;
  readonly #link: Link;
  readonly #timer: Timer;

  constructor(network: Network, link: Link) {
    this.#network = network;
    this.#link = link;
    this.#timer = network.timers.create(() => this.#sendDue());
  }

  has(address: IpAddress): boolean {
    return this.#find(address) !== undefined;
  }

  /** Joins are counted, and each needs its own leave. */
  join(address: IpAddress): void {
    let group = this.#find(address);
    if (group === undefined) {
      group = new Group();
      group.address.copy(address);
      this.all.push(group);
      this.#link.setFilter(address, true);
      this.#announce(group);
    }
    group.users = (group.users + 1) | 0;
  }

  leave(address: IpAddress): void {
    const group = this.#find(address);
    if (group === undefined) return;
    group.users = (group.users - 1) | 0;
    if (group.users > 0) return;
    this.all.splice(this.all.indexOf(group), 1);
    this.#report(group, false, false);
    this.#link.setFilter(group.address, false);
  }

  announceAll(): void {
    for (const group of this.all) this.#announce(group);
  }

  /** An unspecified address asks for every group of its version. */
  answerQuery(address: IpAddress, withinMs: number): void {
    let isAsked = false;
    for (const group of this.all) {
      const isMatch = address.isUnspecified
        ? address.isIpv4 === group.address.isIpv4
        : address.equals(group.address);
      if (isMatch && group.due === "none") group.due = "answer";
      isAsked ||= isMatch;
    }
    if (isAsked) this.#timer.startBy(this.#network.secret.below(withinMs));
  }

  stop(): void {
    this.#timer.cancel();
  }

  #find(address: IpAddress): Group | undefined {
    for (const group of this.all) if (group.address.equals(address)) return group;
    return undefined;
  }

  #announce(group: Group): void {
    if (!this.#link.hasCarrier) return;
    this.#report(group, true, false);
    group.due = "repeat";
    this.#timer.startBy(this.#network.secret.below(REPEAT_MS));
  }

  #sendDue(): void {
    for (const group of this.all) {
      if (group.due !== "none") this.#report(group, true, group.due === "answer");
      group.due = "none";
    }
  }

  #report({ address }: Group, isMember: boolean, isAnswer: boolean): void {
    if (this.#link.hasCarrier)
      this.#network.versionOf(address).reportGroup(this.#link, address, isMember, isAnswer);
  }
}

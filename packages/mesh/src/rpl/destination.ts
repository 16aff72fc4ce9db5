import { IpAddress, read8, type Timer, write8, write16 } from "@solder-os/netstack/link";
import { MESSAGE } from "../messenger.js";
import type { Node } from "../node.js";
import {
  DAO_REJECTED,
  Dao,
  DaoAck,
  DaoFlag,
  FIRST_SEQUENCE,
  nextSequence,
  PREFERRED_PATH,
  RPL_TYPE,
  RplCode,
  RplOptionType,
  Target,
  Transit,
} from "../wire/rpl.js";
import type { Parents } from "./parents.js";

const MOST_TRIES = 5;
const SHORTEST_LIFETIME_SECONDS = 10;
const LONGEST_LIFETIME_SECONDS = 86_400;

/** Tells the root who our parent is, until it answers, and again before it would forget (RFC 6550, section 9.7). */
export class Destination {
  readonly #node: Node;
  readonly #parents: Parents;
  readonly #onEnd: (isAccepted: boolean) => void;
  readonly #timer: Timer;
  readonly #parent = new IpAddress();
  #sequence = FIRST_SEQUENCE;
  /** It is 0 while no answer is awaited. */
  #tries = 0;

  constructor(node: Node, parents: Parents, onEnd: (isAccepted: boolean) => void) {
    this.#node = node;
    this.#parents = parents;
    this.#onEnd = onEnd;
    this.#timer = node.services.timers.create(() => this.#send());
  }

  get isActive(): boolean {
    return this.#timer.isSet;
  }

  announceWithin(spanMs: number): void {
    this.#tries = 0;
    this.#timer.startBy(this.#node.services.randomBelow(spanMs));
  }

  stop(): void {
    this.#tries = 0;
    this.#timer.cancel();
  }

  /** Gives false if the incoming DAO-ACK is malformed. */
  receiveAck(): boolean {
    const { services, forwarder, dodag } = this.#node;
    const { rx } = services;
    const at = forwarder.layout.payloadAt;
    if (forwarder.layout.length - at < DaoAck.length) return false;
    const isOurs =
      read8(rx, at + DaoAck.instance) === dodag.instance &&
      read8(rx, at + DaoAck.sequence) === this.#sequence;
    if (this.#tries === 0 || !isOurs) return true;
    if (read8(rx, at + DaoAck.status) >= DAO_REJECTED) {
      this.#node.detail = "the border router has refused this node: its table of routes may be full";
      return true;
    }
    const seconds = Math.max(
      Math.min(dodag.secondsOf(dodag.lifetime), LONGEST_LIFETIME_SECONDS),
      SHORTEST_LIFETIME_SECONDS,
    );
    this.#tries = 0;
    this.#timer.start(seconds * 500 + services.randomBelow(seconds * 200));
    this.#onEnd(true);
    return true;
  }

  #send(): void {
    const { services, messenger, addresses, dodag } = this.#node;
    if (this.#tries === MOST_TRIES) {
      this.stop();
      this.#onEnd(false);
      return;
    }
    if (this.#tries === 0) this.#sequence = nextSequence(this.#sequence);
    const waitMs = dodag.roundTripMs << this.#tries;
    this.#tries = (this.#tries + 1) | 0;
    this.#timer.start(waitMs + services.randomBelow(waitMs));
    const tx = messenger.begin(RPL_TYPE, RplCode.dao);
    const target = MESSAGE + Dao.options;
    const transit = target + Target.length;
    write8(tx, MESSAGE + Dao.instance, dodag.instance);
    write8(tx, MESSAGE + Dao.flags, DaoFlag.wantsAck);
    write8(tx, MESSAGE + Dao.sequence, this.#sequence);
    write16(tx, target, (RplOptionType.target << 8) | (Target.length - 2));
    write8(tx, target + Target.bits, 128);
    addresses.global.write(tx, target + Target.address);
    write16(tx, transit, (RplOptionType.transit << 8) | (Transit.length - 2));
    write8(tx, transit + Transit.pathControl, PREFERRED_PATH);
    write8(tx, transit + Transit.pathSequence, this.#sequence);
    write8(tx, transit + Transit.lifetime, dodag.lifetime);
    this.#parents.preferred?.name.putIn(this.#parent, addresses.global.word0, addresses.global.word1);
    this.#parent.write(tx, transit + Transit.parent);
    messenger.routed(dodag.id, transit + Transit.length);
  }
}

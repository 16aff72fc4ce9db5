// Probing for a name, announcing it and defending it: RFC 6762, sections 8 and 9.
import { RecordType } from "../constants.js";
import { canonicalName, joinName } from "../names.js";
import { bytesOf } from "../records/codec.js";
import { LONGEST_LABEL } from "../wire/limits.js";
import { type Link, randomMs, Timer } from "./link.js";
import {
  ANY_TYPE,
  compareResources,
  encodePacket,
  entryOf,
  isSameResource,
  type Resource,
} from "./packet.js";

const PROBES = 3;
const PROBE_GAP_MS = 250;
const ANNOUNCEMENTS = 2;
const ANNOUNCEMENT_GAP_MS = 1000;
const AFTER_LOST_TIE_MS = 1000;
/** After this many conflicts in a row, each attempt waits first. */
const MOST_QUICK_CONFLICTS = 14;
const AFTER_MANY_CONFLICTS_MS = 5000;
const CALM_MS = 10_000;

export interface ClaimPlan {
  readonly label: string;
  /** The name that follows the label. */
  readonly parent: string;
  /** What tells the label's nth attempt from the first. */
  suffix(attempt: number): string;
  /** All that is published under that name, and the shared records that lead to it. */
  resourcesFor(name: string): Resource[];
  announce(resources: readonly Resource[]): void;
  onWon(): void;
}

/** A name that this host wants for itself. It takes another if that is taken. */
export class Claim {
  label: string;
  name = "";
  /** Whether probing has ended, so that it may answer. */
  isWon = false;
  resources: Resource[] = [];
  readonly #link: Link;
  readonly #plan: ClaimPlan;
  readonly #timer: Timer;
  #key = "";
  #attempt = 1;
  /** How many probes, and then announcements, have been sent. */
  #sent = 0;
  #conflicts = 0;
  #conflictMs = 0;

  constructor(link: Link, plan: ClaimPlan) {
    this.label = plan.label;
    this.#link = link;
    this.#plan = plan;
    this.#timer = new Timer(link, () => this.#step());
    this.#takeLabel();
  }

  /** Probes again, for its records as they now are. */
  restart(delayMs: number = randomMs(this.#link, 0, PROBE_GAP_MS)): void {
    this.isWon = false;
    this.#sent = 0;
    this.resources = this.#plan.resourcesFor(this.name);
    this.#timer.setIn(delayMs);
  }

  stop(): void {
    this.isWon = false;
    this.#sent = 0;
    this.#timer.cancel();
  }

  /** Takes the records of a response. What comes before the first probe may be stale. */
  hearResponse(resources: readonly Resource[]): void {
    if (this.#sent === 0 || !resources.some((theirs) => this.#conflictsWith(theirs))) return;
    const nowMs = this.#link.nowMs();
    this.#conflicts = nowMs - this.#conflictMs > CALM_MS ? 1 : this.#conflicts + 1;
    this.#conflictMs = nowMs;
    if (!this.isWon) {
      this.#attempt++;
      this.#takeLabel();
    }
    this.restart(this.#conflicts > MOST_QUICK_CONFLICTS ? AFTER_MANY_CONFLICTS_MS : undefined);
  }

  /** Of two hosts that probe at once, the one whose records sort earlier waits. Our own probe comes back as a tie. */
  hearProbe(authorities: readonly Resource[]): void {
    if (this.isWon || this.#sent === 0) return;
    const theirs = authorities.filter(({ key }) => key === this.#key).sort(compareResources);
    const ours = this.#proposal().sort(compareResources);
    let order = 0;
    for (let index = 0; order === 0 && index < ours.length && index < theirs.length; index++)
      order = compareResources(ours[index], theirs[index]);
    if ((order || ours.length - theirs.length) < 0) this.restart(AFTER_LOST_TIE_MS);
  }

  #proposal(): Resource[] {
    return this.resources.filter(({ key, type }) => key === this.#key && type !== RecordType.NSEC);
  }

  #conflictsWith(theirs: Resource): boolean {
    if (theirs.key !== this.#key || theirs.ttl === 0 || theirs.type === RecordType.NSEC) return false;
    const ours = this.#proposal();
    if (ours.some((own) => isSameResource(own, theirs))) return false;
    return !this.isWon || ours.some(({ type }) => type === theirs.type);
  }

  #takeLabel(): void {
    const suffix = this.#attempt === 1 ? "" : this.#plan.suffix(this.#attempt);
    const characters = Array.from(this.#plan.label);
    while (suffix !== "" && bytesOf(characters.join("") + suffix).length > LONGEST_LABEL) characters.pop();
    this.label = characters.join("") + suffix;
    this.name = joinName([this.label]) + this.#plan.parent;
    this.#key = canonicalName(this.name);
  }

  #step(): void {
    const sent = this.#sent++;
    if (sent < PROBES) {
      this.#timer.setIn(PROBE_GAP_MS);
      this.#probe();
      return;
    }
    if (sent + 1 < PROBES + ANNOUNCEMENTS) this.#timer.setIn(ANNOUNCEMENT_GAP_MS);
    this.isWon = true;
    this.#plan.announce(this.resources.filter(({ type }) => type !== RecordType.NSEC));
    if (sent === PROBES) this.#plan.onWon();
  }

  /** It asks for answers by multicast, since another program may share the port and get those by unicast. */
  #probe(): void {
    const questions = [entryOf(this.name, ANY_TYPE, false)];
    const authorities = this.#proposal().map((own) => ({ ...own, hasTopBit: false }));
    const probe = { id: 0, isResponse: false, questions, answers: [], authorities, additionals: [] };
    this.#link.transport.send(encodePacket(probe).bytes);
  }
}

// Answering: RFC 6762, sections 5.4, 6 and 7, and RFC 6763, section 12.
import type { MdnsPeer } from "@solder-os/dns-port";
import { RecordType } from "../constants.js";
import { canonicalName } from "../names.js";
import { type Link, MDNS_PORT, randomMs, Timer } from "./link.js";
import {
  ANY_TYPE,
  type Entry,
  encodePacket,
  isSameResource,
  type Packet,
  type Resource,
  targetOf,
} from "./packet.js";

/** No record goes to the group more often, but in defence of its name. */
const REPEAT_MS = 1000;
const DEFENCE_MS = 250;
const LEGACY_TTL = 10;

interface Pending {
  readonly resource: Resource;
  /** The address of the only host that asked. */
  asker: string | undefined;
}

function addAll(list: Resource[], more: readonly Resource[]): void {
  for (const resource of more)
    if (!list.some((other) => isSameResource(other, resource))) list.push(resource);
}

function isKnown(resource: Resource, knownAnswers: readonly Resource[]): boolean {
  return knownAnswers.some((known) => isSameResource(known, resource) && 2 * known.ttl >= resource.ttl);
}

export class Responder {
  readonly #link: Link;
  readonly #published: () => Resource[];
  readonly #timer: Timer;
  readonly #multicastMs = new Map<Resource, number>();
  #pending: Pending[] = [];

  constructor(link: Link, published: () => Resource[]) {
    this.#link = link;
    this.#published = published;
    this.#timer = new Timer(link, () => this.#sendPending());
  }

  answer(query: Packet, isTruncated: boolean, from: MdnsPeer): void {
    // The known answers of a long query come in later packets.
    this.#pending = this.#pending.filter(
      ({ resource, asker }) => asker !== from.address || !isKnown(resource, query.answers),
    );
    const toGroup: Resource[] = [];
    const toAsker: Resource[] = [];
    const isLegacy = from.port !== MDNS_PORT;
    const isProbe = query.authorities.length > 0;
    for (const question of query.questions) {
      for (const resource of this.#answersTo(question)) {
        const ageMs = this.#ageOf(resource);
        if (isKnown(resource, query.answers)) continue;
        if (isLegacy || (question.hasTopBit && !isProbe && ageMs < resource.ttl * 250))
          addAll(toAsker, [resource]);
        else if (ageMs >= (isProbe ? DEFENCE_MS : REPEAT_MS)) addAll(toGroup, [resource]);
      }
    }
    this.#send(toAsker, from, isLegacy ? query : undefined);
    // Many hosts may have a shared record, so each waits for a while.
    if (!isTruncated && toGroup.every(({ hasTopBit }) => hasTopBit)) this.announce(toGroup);
    else
      this.#postpone(
        toGroup,
        from,
        isTruncated ? randomMs(this.#link, 400, 500) : randomMs(this.#link, 20, 120),
      );
  }

  announce(resources: readonly Resource[]): void {
    if (resources.length === 0) return;
    const published = this.#published();
    for (const old of this.#multicastMs.keys()) if (!published.includes(old)) this.#multicastMs.delete(old);
    for (const resource of resources) this.#multicastMs.set(resource, this.#link.nowMs());
    this.#send(resources, undefined, undefined);
  }

  /** Tells caches to drop those that nothing else of ours publishes. */
  withdraw(resources: readonly Resource[]): void {
    const published = this.#published();
    const gone = resources.filter(
      (old) => old.type !== RecordType.NSEC && !published.some((kept) => isSameResource(kept, old)),
    );
    this.#send(
      gone.map((old) => ({ ...old, ttl: 0, hasTopBit: false })),
      undefined,
      undefined,
    );
  }

  stop(): void {
    this.#timer.cancel();
  }

  #ageOf(resource: Resource): number {
    return this.#link.nowMs() - (this.#multicastMs.get(resource) ?? -Infinity);
  }

  #answersTo({ key, type }: Entry): Resource[] {
    const named = this.#published().filter((resource) => resource.key === key);
    const matching = named.filter((one) =>
      type === ANY_TYPE ? one.type !== RecordType.NSEC : one.type === type,
    );
    return matching.length > 0 ? matching : named.filter((one) => one.type === RecordType.NSEC);
  }

  #postpone(resources: readonly Resource[], from: MdnsPeer, delayMs: number): void {
    if (this.#pending.length === 0) this.#timer.setIn(delayMs);
    for (const resource of resources) {
      const pending = this.#pending.find((one) => one.resource === resource);
      if (pending === undefined) this.#pending.push({ resource, asker: from.address });
      else if (pending.asker !== from.address) pending.asker = undefined;
    }
  }

  #sendPending(): void {
    const published = this.#published();
    const due = this.#pending
      .map(({ resource }) => resource)
      .filter((resource) => published.includes(resource));
    this.#pending = [];
    this.announce(due);
  }

  /** What the asker would ask for next: a service's records and its host's, and a host's other addresses. */
  #additionalsFor(answers: readonly Resource[]): Resource[] {
    const published = this.#published();
    const all = answers.slice();
    for (let index = 0; index < all.length; index++) {
      const { type, key, ttl } = all[index];
      const hasTarget = type === RecordType.PTR || type === RecordType.SRV;
      if (ttl === 0 || !(hasTarget || type === RecordType.A || type === RecordType.AAAA)) continue;
      const wanted = hasTarget ? canonicalName(targetOf(all[index])) : key;
      addAll(
        all,
        published.filter((other) => other.key === wanted && other.hasTopBit),
      );
    }
    return all.slice(answers.length);
  }

  /** A resolver that is not of mDNS gets its ID and questions back, and records that it will not keep for long. */
  #send(resources: readonly Resource[], to: MdnsPeer | undefined, legacy: Packet | undefined): void {
    const adapt = (list: readonly Resource[]): readonly Resource[] =>
      legacy === undefined ? list : list.map((one) => ({ ...one, ttl: LEGACY_TTL, hasTopBit: false }));
    for (let rest = resources; rest.length > 0; ) {
      const { bytes, answers } = encodePacket({
        id: legacy?.id ?? 0,
        isResponse: true,
        questions: legacy?.questions ?? [],
        answers: adapt(rest),
        authorities: [],
        additionals: adapt(this.#additionalsFor(rest)),
      });
      if (answers === 0) return;
      this.#link.transport.send(bytes, to);
      rest = rest.slice(answers);
    }
  }
}

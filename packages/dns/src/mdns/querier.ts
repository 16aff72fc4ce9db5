// Asking, and keeping what comes: RFC 6762, sections 5.2, 7.1 and 10. Only what was asked for is kept.
import { RecordType } from "../constants.js";
import { type Link, randomMs, Timer } from "./link.js";
import { type Entry, encodePacket, entryOf, isSameResource, type Resource } from "./packet.js";

const FIRST_GAP_MS = 1000;
const LONGEST_GAP_MS = 3_600_000;
/** A record that is withdrawn or replaced lasts this long, in case its owner objects. */
const GRACE_MS = 1000;
const LONGEST_TTL = 86_400;
/** A record is asked for again at 80%, 85%, 90% and 95% of its life. */
const FIRST_REFRESH_PERCENT = 80;
const REFRESH_STEP_PERCENT = 5;
/** Of one host's addresses, and of the names that nobody watches any more. */
const MOST_ADDRESSES = 8;
const MOST_UNWATCHED = 8;

interface Kept {
  resource: Resource;
  heardMs: number;
  endMs: number;
  refreshPercent: number;
}

/** A name and a type, with its records. */
export class Interest {
  readonly question: Entry;
  watchers = 0;
  kept: Kept[] = [];
  askMs = 0;
  gapMs = 0;

  constructor(question: Entry) {
    this.question = question;
  }

  /** The newest is last. */
  get resources(): Resource[] {
    return this.kept.map(({ resource }) => resource);
  }

  /** When it next needs a query. A list of services is never complete. */
  get dueMs(): number {
    let dueMs = this.kept.length === 0 || this.question.type === RecordType.PTR ? this.askMs : Infinity;
    for (const kept of this.kept) dueMs = Math.min(dueMs, refreshTimeOf(kept));
    return dueMs;
  }
}

function refreshTimeOf({ resource, heardMs, refreshPercent }: Kept): number {
  return refreshPercent < 100 ? heardMs + resource.ttl * 10 * refreshPercent : Infinity;
}

function endSoon(kept: Kept, nowMs: number): void {
  kept.endMs = Math.min(kept.endMs, nowMs + GRACE_MS);
  kept.refreshPercent = 100;
}

export class Querier {
  readonly #link: Link;
  readonly #mostServices: number;
  readonly #onChange: () => void;
  readonly #timer: Timer;
  #interests: Interest[] = [];

  /** `onChange` runs after records may have come or gone. It may watch more, and then gets what the same packet has of that. */
  constructor(link: Link, mostServices: number, onChange: () => void) {
    this.#link = link;
    this.#mostServices = mostServices;
    this.#onChange = onChange;
    this.#timer = new Timer(link, () => this.#tick());
  }

  watch(name: string, type: number): Interest {
    const question = entryOf(name, type, false);
    let interest = this.#interests.find(
      (one) => one.question.key === question.key && one.question.type === type,
    );
    if (interest === undefined) {
      interest = new Interest(question);
      this.#interests.push(interest);
    }
    this.#expire();
    const isLongUnanswered = interest.kept.length === 0 && interest.gapMs > 2 * FIRST_GAP_MS;
    if (interest.watchers++ === 0 || isLongUnanswered) this.#askSoon(interest);
    this.#schedule();
    return interest;
  }

  unwatch(interest: Interest): void {
    interest.watchers--;
    const unwatched = this.#interests.filter(({ watchers }) => watchers === 0);
    const isDropped = (one: Interest): boolean =>
      one.watchers === 0 &&
      (one.kept.length === 0 || (one === unwatched[0] && unwatched.length > MOST_UNWATCHED));
    this.#interests = this.#interests.filter((one) => !isDropped(one));
    this.#schedule();
  }

  /** For a link that has come back, on which all may have changed. */
  restart(): void {
    for (const interest of this.#interests) {
      for (const kept of interest.kept) {
        kept.endMs = Math.min(kept.endMs, this.#link.nowMs() + 5 * GRACE_MS);
        kept.heardMs = -Infinity;
        kept.refreshPercent = 100 - REFRESH_STEP_PERCENT;
      }
      this.#askSoon(interest);
    }
    this.#schedule();
  }

  hearResponse(resources: readonly Resource[]): void {
    const done = new Set<Interest>();
    for (let isAnyNew = true; isAnyNew; ) {
      isAnyNew = false;
      for (const interest of this.#interests) {
        if (done.has(interest)) continue;
        done.add(interest);
        const { key, type } = interest.question;
        for (const resource of resources) {
          if (resource.key !== key || resource.type !== type) continue;
          this.#keep(interest, resource);
          isAnyNew = true;
        }
      }
      if (isAnyNew) this.#onChange();
    }
    this.#schedule();
  }

  stop(): void {
    this.#interests = [];
    this.#timer.cancel();
  }

  #askSoon(interest: Interest): void {
    interest.askMs =
      this.#link.nowMs() + (interest.question.type === RecordType.PTR ? randomMs(this.#link, 20, 120) : 0);
    interest.gapMs = FIRST_GAP_MS;
  }

  #keep(interest: Interest, heard: Resource): void {
    const nowMs = this.#link.nowMs();
    const same = interest.kept.find((kept) => isSameResource(kept.resource, heard));
    if (heard.ttl === 0) {
      if (same !== undefined) endSoon(same, nowMs);
      return;
    }
    if (heard.type !== RecordType.PTR) interest.gapMs = FIRST_GAP_MS;
    const others = interest.kept.filter((kept) => kept !== same);
    if (heard.hasTopBit) for (const kept of others) if (nowMs - kept.heardMs > GRACE_MS) endSoon(kept, nowMs);
    const most =
      heard.type === RecordType.PTR ? this.#mostServices : heard.data.length > 16 ? 1 : MOST_ADDRESSES;
    if (others.length >= most && heard.type === RecordType.PTR) return;
    const resource = { ...heard, ttl: Math.min(heard.ttl, LONGEST_TTL) };
    const refreshPercent = FIRST_REFRESH_PERCENT + randomMs(this.#link, 0, 2);
    const kept = { resource, heardMs: nowMs, endMs: nowMs + resource.ttl * 1000, refreshPercent };
    interest.kept = [...others.slice(others.length >= most ? 1 : 0), kept];
  }

  #expire(): void {
    const nowMs = this.#link.nowMs();
    for (const interest of this.#interests)
      interest.kept = interest.kept.filter(({ endMs }) => endMs > nowMs);
  }

  #schedule(): void {
    let nextMs = Infinity;
    for (const interest of this.#interests) {
      if (interest.watchers === 0) continue;
      nextMs = Math.min(nextMs, interest.dueMs);
      for (const { endMs } of interest.kept) nextMs = Math.min(nextMs, endMs);
    }
    if (nextMs === Infinity) this.#timer.cancel();
    else this.#timer.setIn(nextMs - this.#link.nowMs());
  }

  #tick(): void {
    this.#expire();
    const nowMs = this.#link.nowMs();
    const due = this.#interests.filter(({ watchers, dueMs }) => watchers > 0 && dueMs <= nowMs);
    const known: Resource[] = [];
    for (const interest of due) {
      interest.askMs = nowMs + interest.gapMs;
      interest.gapMs = Math.min(2 * interest.gapMs, LONGEST_GAP_MS);
      for (const kept of interest.kept) {
        while (refreshTimeOf(kept) <= nowMs) kept.refreshPercent += REFRESH_STEP_PERCENT;
        const ttl = Math.floor((kept.endMs - nowMs) / 1000);
        if (2 * ttl > kept.resource.ttl) known.push({ ...kept.resource, ttl, hasTopBit: false });
      }
    }
    this.#ask(
      due.map(({ question }) => question),
      known,
    );
    this.#onChange();
    this.#schedule();
  }

  /** The known answers that do not fit are left out, and so are answered again. */
  #ask(all: Entry[], answers: Resource[]): void {
    for (let questions = all; questions.length > 0; ) {
      const encoded = encodePacket({
        id: 0,
        isResponse: false,
        questions,
        answers,
        authorities: [],
        additionals: [],
      });
      this.#link.transport.send(encoded.bytes);
      questions = questions.slice(encoded.questions);
    }
  }
}

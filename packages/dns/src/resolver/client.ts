import { RecordType } from "../constants.js";
import { badArgument, checkList, type DnsError, quote } from "../error.js";
import { type Answer, answerOf } from "./answer.js";
import { Cache, type Reply } from "./cache.js";
import { Query, type QuerySettings } from "./query.js";
import type { Question } from "./question.js";

export type Outcome = Answer | DnsError;
export type Waiter = (outcome: Outcome) => void;

/** A query that is under way, and all who wait for it. */
export interface Flight {
  readonly key: string;
  /** Cleared when it ends, since V8 may keep the flight in an outgrown table of the map. */
  query: Query | undefined;
  readonly waiters: Waiter[];
}

/** Answers single questions: from the cache, from a query that is under way, or from the servers. */
export class Client {
  readonly cache: Cache;
  readonly #settings: QuerySettings;
  readonly #nowMs: () => number;
  #flights = new Map<string, Flight>();
  #servers: readonly string[] = [];
  /** The last to answer, which is asked first. */
  #favourite = "";

  constructor(settings: QuerySettings, cacheBytes: number, nowMs: () => number) {
    this.cache = new Cache(cacheBytes);
    this.#settings = settings;
    this.#nowMs = nowMs;
  }

  get servers(): readonly string[] {
    return this.#servers;
  }

  /** What the old servers said, or have yet to say, is kept from later lookups. */
  setServers(servers: readonly string[]): void {
    for (const server of checkList("servers", servers)) {
      if (typeof server !== "string" || !this.#settings.transport.accepts(server))
        throw badArgument(`${quote(server)} is not the address of a DNS server`);
    }
    this.#servers = withoutRepeats(servers);
    this.#favourite = "";
    this.#flights = new Map();
    this.cache.clear();
  }

  /** The answer has the time to live that is left. */
  cached(question: Question): Answer | undefined {
    const nowMs = this.#nowMs();
    const reply = this.cache.get(question.key, nowMs);
    if (reply === undefined) return undefined;
    const { kind, name, aliases, records } = readAnswer(question, reply.bytes);
    return { kind, name, aliases, records, ttl: reply.ttl - Math.floor((nowMs - reply.receivedMs) / 1000) };
  }

  /** There must be a server. The waiter is called later, unless it has left. */
  join(question: Question, waiter: Waiter): Flight {
    const flight = this.#flights.get(question.key) ?? this.#launch(question);
    flight.waiters.push(waiter);
    return flight;
  }

  leave(flight: Flight, waiter: Waiter): void {
    const place = flight.waiters.indexOf(waiter);
    if (place >= 0) flight.waiters.splice(place, 1);
    if (flight.waiters.length > 0) return;
    flight.query?.cancel();
    this.#land(flight);
  }

  #launch(question: Question): Flight {
    const first = Math.max(this.#servers.indexOf(this.#favourite), 0);
    const servers = this.#servers.map((_, index, all) => all[(first + index) % all.length]);
    const query = new Query(question, servers, this.#settings, {
      onAnswer: (answer, bytes, server) => {
        const reply: Reply = { bytes, receivedMs: this.#nowMs(), ttl: answer.ttl };
        if (this.#land(flight)) {
          this.#favourite = server;
          this.cache.put(question.key, reply);
        }
        // Addresses are strings, so they can be shared.
        const isAddress = question.type === RecordType.A || question.type === RecordType.AAAA;
        tell(flight, () => (isAddress ? answer : readAnswer(question, bytes)));
      },
      onFailure: (error) => {
        this.#land(flight);
        tell(flight, () => error);
      },
    });
    const flight: Flight = { key: question.key, query, waiters: [] };
    this.#flights.set(question.key, flight);
    return flight;
  }

  /** Returns whether the flight was still the current one for its question. */
  #land(flight: Flight): boolean {
    const { key } = flight;
    flight.query = undefined;
    return this.#flights.get(key) === flight && this.#flights.delete(key);
  }
}

export function withoutRepeats(servers: readonly string[]): string[] {
  return servers.filter((server, index) => servers.indexOf(server) === index);
}

/** One waiter may make another leave. */
function tell({ waiters }: Flight, outcome: () => Outcome): void {
  waiters.reverse();
  while (waiters.length > 0) waiters.pop()?.(outcome());
}

/** From a copy, since the records are views of it. */
function readAnswer(question: Question, bytes: Uint8Array): Answer {
  return answerOf(question.decodeReply(bytes.slice()), question.name, question.type);
}

import { RecordType } from "../constants.js";
import { readAnyData } from "../decode.js";
import { badArgument, checkInteger, DnsError, quote } from "../error.js";
import type { DnsRecord, KnownType, TypedRecord } from "../message.js";
import { canonicalName, reverseName } from "../names.js";
import { type TypeName, type TypeOfName, typeNumber } from "../records/type-names.js";
import { Hosts, literalAddress, ofFamily, toAddress } from "./addresses.js";
import { MOST_ALIASES } from "./answer.js";
import { Client, withoutRepeats } from "./client.js";
import { type Deadline, Lookup, type LookupResult } from "./lookup.js";
import type {
  CallbackOptions,
  HostAddress,
  LookupCallback,
  LookupOptions,
  ResolveOptions,
  ResolverOptions,
} from "./options.js";
import { Question, readAddressData } from "./question.js";
import { Roster } from "./roster.js";
import { type CallQueue, type Cancellable, standardTimers } from "./scheduler.js";

/** Eight times this still fits `setTimeout`. */
const LONGEST_WAIT_MS = 86_400_000;

function checkWait(what: string, waitMs: number): number {
  if (typeof waitMs === "number" && waitMs >= 0 && waitMs <= LONGEST_WAIT_MS) return waitMs;
  throw badArgument(`${what} must be from 0 to ${LONGEST_WAIT_MS} ms, but is ${quote(String(waitMs))}`);
}

function isAscii(text: string): boolean {
  for (let index = 0; index < text.length; index++) {
    if (text.charCodeAt(index) > 0x7f) return false;
  }
  return true;
}

const addressesOf = (result: LookupResult): HostAddress[] | DnsError =>
  result instanceof DnsError ? result : result.map(toAddress);

function report(callback: LookupCallback, result: HostAddress[] | DnsError): void {
  if (result instanceof DnsError) callback(result, []);
  else callback(undefined, result);
}

/** A result that needs no traffic, or else what to ask, and for which names. */
interface Plan {
  readonly known: HostAddress[] | DnsError | undefined;
  readonly questions: Question[];
  readonly names: readonly string[];
}

/** A stub resolver: it asks recursive servers, and caches what they say. */
export class Resolver {
  readonly #client: Client;
  readonly #hosts: Hosts;
  readonly #timers: CallQueue;
  readonly #timeoutMs: number;
  readonly #maximumLookups: number;
  readonly #toAscii: ((name: string) => string) | undefined;
  readonly #searchNames: ((name: string) => readonly string[]) | undefined;
  readonly #waiting = new Roster<Lookup>();
  /** The calls of `startLookup` whose callback has yet to run, by ID. */
  readonly #started = new Map<number, Cancellable>();
  /** Those of `addServer`, and whether the others were the app's choice too. */
  #addedServers: readonly string[] = [];
  #hasOwnServers: boolean;
  #lastId = 0;
  #isClosed = false;

  constructor(options: ResolverOptions) {
    const { transport, timers = standardTimers, nowMs = () => performance.now() } = options;
    if (transport === undefined)
      throw badArgument('give a transport, or use createResolver of "@solder-os/dns/node"');
    const retryMs = Math.max(1, checkWait("retryMs", options.retryMs ?? 1000));
    const cacheBytes = checkInteger("cacheBytes", options.cacheBytes ?? 65_536, 0x7fff_ffff);
    this.#client = new Client({ transport, timers, retryMs }, cacheBytes, nowMs);
    this.#client.setServers(options.servers ?? []);
    this.#hosts = new Hosts(options.hosts);
    this.#timers = timers;
    this.#timeoutMs = checkWait("timeout", options.timeout ?? 10_000);
    this.#maximumLookups = checkInteger("maximumLookups", options.maximumLookups ?? 5, 0x7fff_ffff);
    this.#toAscii = options.toAscii;
    this.#searchNames = options.searchNames;
    this.#hasOwnServers = this.#client.servers.length > 0;
  }

  get servers(): string[] {
    return [...this.#client.servers];
  }

  /** Also empties the cache. Queries that are under way go on with the old servers. */
  setServers(servers: readonly string[]): void {
    this.#client.setServers(servers);
    this.#addedServers = [];
    this.#hasOwnServers = servers.length > 0;
  }

  /** Puts a server ahead of the others, and empties the cache. */
  addServer(server: string): void {
    this.#client.setServers([server, ...this.#client.servers]);
    this.#addedServers = [server, ...this.#addedServers.filter((other) => other !== server)];
  }

  /** Takes the servers that a network gives. They follow those that were added, and never replace those that were set. */
  offerServers(servers: readonly string[]): void {
    if (this.#hasOwnServers) return;
    const all = withoutRepeats([...this.#addedServers, ...servers]);
    const current = this.#client.servers;
    const isSame = all.length === current.length && all.every((server, index) => server === current[index]);
    if (!isSame) this.#client.setServers(all);
  }

  clearCache(): void {
    this.#client.cache.clear();
  }

  /** Gives at least one address, those of IPv4 first. */
  async lookup(host: string, options: LookupOptions = {}): Promise<HostAddress[]> {
    const deadline = this.#admit(options.timeout, options.signal);
    const plan = this.#plan(host, options.family);
    const result = plan.known ?? addressesOf(await this.#run(plan, deadline, options.signal));
    if (result instanceof DnsError) throw result;
    return result;
  }

  /** Gives at least one record, with the time to live that is left. CNAMEs are followed, unless they are asked for. */
  resolve<Type extends KnownType>(
    name: string,
    type: Type,
    options?: ResolveOptions,
  ): Promise<TypedRecord<Type>[]>;
  resolve<Name extends TypeName>(
    name: string,
    type: Name,
    options?: ResolveOptions,
  ): Promise<TypedRecord<TypeOfName<Name>>[]>;
  resolve(name: string, type: number | string, options?: ResolveOptions): Promise<DnsRecord[]>;
  async resolve(name: string, type: number | string, options: ResolveOptions = {}): Promise<unknown[]> {
    const deadline = this.#admit(options.timeout, options.signal);
    const question = new Question(this.#canonical(name), typeNumber(type), readAnyData);
    const result = await this.#run(this.#planFor(name, [question]), deadline, options.signal);
    if (result instanceof DnsError) throw result;
    return result;
  }

  /** Gives the names of an IP address. */
  async reverse(address: string, options?: ResolveOptions): Promise<string[]> {
    return (await this.resolve(reverseName(address), RecordType.PTR, options)).map((record) => record.data);
  }

  /**
   * `lookup`, with a callback. If the result is known already, the callback runs at once, and the ID is 0. If this
   * throws, as it does when `maximumLookups` are under way, the callback never runs.
   */
  startLookup(host: string, callback: LookupCallback, options: CallbackOptions = {}): number {
    const queue = options.queue ?? this.#timers;
    const { timeoutMs } = this.#admit(options.timeout, undefined);
    const { known, questions, names } = this.#plan(host, options.family);
    const isCached = names.length <= 1 && questions.every((question) => this.#isCached(question));
    if (!isCached && this.#started.size >= this.#maximumLookups)
      throw new DnsError(
        "TOO_MANY_LOOKUPS",
        `${this.#started.size} lookups are under way, which is the limit`,
      );
    if (known !== undefined) {
      report(callback, known);
      return 0;
    }
    const lookup = new Lookup(this.#client, questions, names);
    const { result } = lookup;
    if (result === undefined) return this.#callBackLater(lookup, { queue, timeoutMs }, callback);
    report(callback, addressesOf(result));
    return 0;
  }

  /** Returns whether the callback had yet to run. It never will. */
  cancelLookup(id: number): boolean {
    this.#started.get(id)?.cancel();
    return this.#started.delete(id);
  }

  /** Every lookup that is under way ends with `CLOSED`. */
  close(): void {
    this.#isClosed = true;
    this.clearCache();
    for (const lookup of this.#waiting.all) lookup.end(closed());
  }

  [Symbol.dispose](): void {
    this.close();
  }

  /** Whether the cache has all of the way through its aliases. */
  #isCached(question: Question): boolean {
    let answer = this.#client.cached(question);
    for (let count = 0; answer?.kind === "alias" && count < MOST_ALIASES; count++) {
      answer = this.#client.cached(new Question(answer.name, question.type, question.readData));
    }
    return answer !== undefined;
  }

  #admit(timeout: number | undefined, signal: AbortSignal | undefined): Deadline {
    if (this.#isClosed) throw closed();
    signal?.throwIfAborted();
    return { queue: this.#timers, timeoutMs: checkWait("timeout", timeout ?? this.#timeoutMs) };
  }

  #canonical(name: string): string {
    return canonicalName(this.#ascii(name));
  }

  #ascii(name: string): string {
    if (typeof name !== "string" || this.#toAscii === undefined || isAscii(name)) return name;
    const converted = this.#toAscii(name);
    if (converted === "")
      throw new DnsError("INVALID_NAME", `the name ${quote(name)} has no form in Punycode`);
    return converted;
  }

  #plan(host: string, family: 4 | 6 | undefined): Plan {
    if (family !== undefined && family !== 4 && family !== 6)
      throw badArgument(`family must be 4 or 6, but is ${quote(String(family))}`);
    const literal = typeof host === "string" ? literalAddress(host) : undefined;
    if (literal !== undefined) return { known: ofFamily(host, [literal], family), questions: [], names: [] };
    const name = this.#canonical(host);
    const listed = this.#hosts.find(name);
    if (listed !== undefined) return { known: ofFamily(host, listed, family), questions: [], names: [] };
    const questions: Question[] = [];
    if (family !== 6) questions.push(new Question(name, RecordType.A, readAddressData));
    if (family !== 4) questions.push(new Question(name, RecordType.AAAA, readAddressData));
    return this.#planFor(host, questions);
  }

  #planFor(name: string, questions: Question[]): Plan {
    const names = this.#searchNames?.(this.#ascii(name)).map(canonicalName) ?? [];
    return { known: undefined, questions, names: names.length > 0 ? names : [questions[0].name] };
  }

  #run(plan: Plan, deadline: Deadline, signal: AbortSignal | undefined): Promise<LookupResult> {
    return new Promise((resolve, reject) => {
      const lookup = new Lookup(this.#client, plan.questions, plan.names);
      const known = lookup.result;
      if (known !== undefined) return resolve(known);
      const abort = (): void => {
        this.#waiting.delete(lookup);
        lookup.cancel();
        reject(signal?.reason);
      };
      lookup.wait(deadline, (result) => {
        this.#waiting.delete(lookup);
        signal?.removeEventListener("abort", abort);
        resolve(result);
      });
      this.#waiting.add(lookup);
      signal?.addEventListener("abort", abort, { once: true });
    });
  }

  /** Through the queue, so that a callback that throws harms no other lookup. */
  #callBackLater(lookup: Lookup, deadline: Deadline, callback: LookupCallback): number {
    const id = (this.#lastId % 0x7fff_ffff) + 1;
    this.#lastId = id;
    lookup.wait(deadline, (result) => {
      this.#waiting.delete(lookup);
      this.#started.delete(id);
      const call = deadline.queue.callIn(0, () => {
        if (this.#started.delete(id)) report(callback, addressesOf(result));
      });
      this.#started.set(id, call);
    });
    this.#waiting.add(lookup);
    this.#started.set(id, {
      cancel: () => {
        this.#waiting.delete(lookup);
        lookup.cancel();
      },
    });
    return id;
  }
}

function closed(): DnsError {
  return new DnsError("CLOSED", "the resolver is closed");
}

import { DnsError } from "../error.js";
import type { DnsRecord } from "../message.js";
import type { Client } from "./client.js";
import type { Question } from "./question.js";
import type { CallQueue, Cancellable } from "./scheduler.js";
import { Search } from "./search.js";

export type LookupResult = DnsRecord[] | DnsError;

export interface Deadline {
  readonly queue: CallQueue;
  readonly timeoutMs: number;
}

/** One call of the user's: searches for one name that run side by side, under one deadline. */
export class Lookup {
  place = -1;
  readonly #name: string;
  readonly #searches: Search[];
  #onEnd: ((result: LookupResult) => void) | undefined = undefined;
  #timer: Cancellable | undefined = undefined;
  #takesOneFamily = false;

  constructor(client: Client, questions: readonly Question[]) {
    this.#name = questions[0].name;
    this.#searches = questions.map((question) => new Search(client, question, () => this.#review()));
  }

  /** Undefined while a search goes on. */
  get result(): LookupResult | undefined {
    return this.#searches.every((search) => search.result !== undefined) ? this.#merge(undefined) : undefined;
  }

  /**
   * Call it at once, unless there is a result already. Some servers never answer for IPv6, so from half time one
   * family is enough, which leaves the caller time to use it.
   */
  wait({ queue, timeoutMs }: Deadline, onEnd: (result: LookupResult) => void): void {
    const halfMs = this.#searches.length > 1 ? Math.floor(timeoutMs / 2) : 0;
    const expire = (): void => this.end(this.#merge(this.#timedOut(timeoutMs)));
    const relax = (): void => {
      this.#takesOneFamily = true;
      this.#timer = queue.callIn(timeoutMs - halfMs, expire);
      this.#review();
    };
    this.#onEnd = onEnd;
    try {
      this.#timer = halfMs > 0 ? queue.callIn(halfMs, relax) : queue.callIn(timeoutMs, expire);
    } catch (error) {
      this.cancel();
      throw error;
    }
  }

  end(result: LookupResult): void {
    const onEnd = this.#onEnd;
    this.cancel();
    onEnd?.(result);
  }

  cancel(): void {
    this.#onEnd = undefined;
    this.#timer?.cancel();
    for (const search of this.#searches) search.cancel();
  }

  #review(): void {
    const { result } = this;
    if (result !== undefined) this.end(result);
    else if (this.#takesOneFamily && this.#records().length > 0) this.end(this.#records());
  }

  #records(): DnsRecord[] {
    const records: DnsRecord[] = [];
    for (const { result } of this.#searches) {
      if (result === undefined || result instanceof DnsError) continue;
      for (const record of result) records.push(record);
    }
    return records;
  }

  #timedOut(timeoutMs: number): DnsError {
    const fault = this.#searches.find((search) => search.lastFault !== undefined)?.lastFault;
    const reason = `no answer for ${this.#name} came in ${Math.ceil(timeoutMs)} ms`;
    return new DnsError("TIMED_OUT", fault === undefined ? reason : `${reason}: ${fault}`);
  }

  /** Any records are a success. Failing that, a denial counts for more than a failure, and "no data" for least. */
  #merge(unfinished: DnsError | undefined): LookupResult {
    const records = this.#records();
    if (records.length > 0) return records;
    const errors: DnsError[] = [];
    for (const search of this.#searches) {
      const result = search.result ?? (unfinished as DnsError);
      if (result instanceof DnsError) errors.push(result);
    }
    const worst =
      errors.find((error) => error.code === "NO_SUCH_NAME") ??
      errors.find((error) => error.code !== "NO_DATA");
    return (
      worst ?? (errors.length === 1 ? errors[0] : new DnsError("NO_DATA", `${this.#name} has no address`))
    );
  }
}

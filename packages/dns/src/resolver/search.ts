import { RecordType } from "../constants.js";
import { DnsError } from "../error.js";
import type { DnsRecord } from "../message.js";
import { MOST_ALIASES } from "./answer.js";
import type { Client, Flight, Outcome } from "./client.js";
import { Question } from "./question.js";

function describeType(type: number): string {
  if (type === RecordType.A) return "IPv4 address";
  return type === RecordType.AAAA ? "IPv6 address" : `record of type ${type}`;
}

/** The search for one name's records of one type, through its aliases. The cache may end it in the constructor. */
export class Search {
  /** Undefined while it goes on. */
  result: DnsRecord[] | DnsError | undefined = undefined;
  readonly #client: Client;
  readonly #first: Question;
  readonly #onEnd: () => void;
  #flight: Flight | undefined = undefined;
  #aliases = 0;
  #ttl = 0x7fff_ffff;

  readonly #waiter = (outcome: Outcome): void => {
    this.#flight = undefined;
    this.#follow(this.#take(outcome));
    if (this.result !== undefined) this.#onEnd();
  };

  /** `onEnd` is called only if it ends later. */
  constructor(client: Client, question: Question, onEnd: () => void) {
    this.#client = client;
    this.#first = question;
    this.#onEnd = onEnd;
    this.#follow(question);
  }

  get lastFault(): string | undefined {
    return this.#flight?.query?.lastFault;
  }

  cancel(): void {
    if (this.#flight !== undefined) this.#client.leave(this.#flight, this.#waiter);
    this.#flight = undefined;
  }

  #follow(start: Question | undefined): void {
    for (let question = start; question !== undefined; ) {
      const answer = this.#client.cached(question);
      if (answer !== undefined) {
        question = this.#take(answer);
      } else if (this.#client.servers.length === 0) {
        question = this.#take(
          new DnsError("NO_SERVERS", `cannot resolve ${question.name}: no DNS server is set`),
        );
      } else {
        this.#flight = this.#client.join(question, this.#waiter);
        return;
      }
    }
  }

  /** Sets the result, or else returns the next question. */
  #take(outcome: Outcome): Question | undefined {
    if (outcome instanceof DnsError) {
      this.result = outcome;
      return undefined;
    }
    const { name, type, readData } = this.#first;
    const subject = outcome.name === name ? name : `${name} is an alias of ${outcome.name}, which`;
    const ttl = Math.min(this.#ttl, outcome.ttl);
    this.#ttl = ttl;
    this.#aliases += outcome.aliases;
    if (this.#aliases > MOST_ALIASES) {
      this.result = new DnsError("SERVER_FAILURE", `${name} leads through more than ${MOST_ALIASES} aliases`);
    } else if (outcome.kind === "alias") {
      return new Question(outcome.name, type, readData);
    } else if (outcome.kind === "records") {
      this.result = outcome.records.map(
        (record) =>
          ({
            name: record.name,
            type: record.type,
            class: record.class,
            ttl,
            data: record.data,
          }) as DnsRecord,
      );
    } else if (outcome.kind === "no such name") {
      this.result = new DnsError("NO_SUCH_NAME", `${subject} does not exist`);
    } else {
      this.result = new DnsError("NO_DATA", `${subject} has no ${describeType(type)}`);
    }
    return undefined;
  }
}

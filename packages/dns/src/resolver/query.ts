import type { DnsExchange, DnsTransport } from "@solder-os/dns-port";
import { Opcode, Rcode, RecordClass } from "../constants.js";
import { DnsError, type DnsErrorCode } from "../error.js";
import type { Message } from "../message.js";
import { isSameName } from "../names.js";
import { type Answer, answerOf } from "./answer.js";
import type { Question } from "./question.js";
import type { CallQueue, Cancellable } from "./scheduler.js";

export interface QuerySettings {
  readonly transport: DnsTransport;
  readonly timers: CallQueue;
  readonly retryMs: number;
}

export interface QueryListener {
  onAnswer(answer: Answer, bytes: Uint8Array, server: string): void;
  onFailure(error: DnsError): void;
}

/** A server, and what this query has learnt of it. */
interface Candidate {
  readonly server: string;
  usesEdns: boolean;
  usesTcp: boolean;
  attempts: number;
}

interface Attempt {
  readonly candidate: Candidate;
  readonly id: number;
  readonly usesEdns: boolean;
  readonly usesTcp: boolean;
  exchange: DnsExchange | undefined;
}

/** The one before the newest stays open, so a reply that is late still counts. */
const OPEN_ATTEMPTS = 2;
const MOST_DOUBLINGS = 3;

/** One question, put to each server in turn until one answers, all have failed, or it is cancelled. */
export class Query {
  /** Why the last reply was of no use, for the message of a timeout. */
  lastFault: string | undefined = undefined;
  readonly #question: Question;
  readonly #settings: QuerySettings;
  readonly #listener: QueryListener;
  /** Those that have not failed, the next to be tried first. */
  #candidates: Candidate[];
  #attempts: Attempt[] = [];
  #failure: DnsErrorCode = "UNREACHABLE";
  #faults = "";
  #retry: Cancellable | undefined = undefined;

  constructor(
    question: Question,
    servers: readonly string[],
    settings: QuerySettings,
    listener: QueryListener,
  ) {
    this.#question = question;
    this.#settings = settings;
    this.#listener = listener;
    this.#candidates = servers.map((server) => ({ server, usesEdns: true, usesTcp: false, attempts: 0 }));
    this.#send(this.#candidates[0]);
  }

  cancel(): void {
    this.#retry?.cancel();
    for (const attempt of this.#attempts) attempt.exchange?.close();
    this.#attempts = [];
  }

  #send(candidate: Candidate): void {
    const { transport, timers, retryMs } = this.#settings;
    const { server, usesEdns, usesTcp } = candidate;
    this.#dismiss(candidate);
    this.#candidates.push(candidate);
    if (this.#attempts.length === OPEN_ATTEMPTS) this.#attempts.shift()?.exchange?.close();
    const attempt: Attempt = { candidate, id: transport.randomId(), usesEdns, usesTcp, exchange: undefined };
    this.#attempts.push(attempt);
    attempt.exchange = transport.send(
      server,
      usesTcp ? "tcp" : "udp",
      this.#question.encode(attempt.id, usesEdns),
      {
        onMessage: (bytes) => this.#receive(attempt, bytes),
        onError: (reason) => this.#fail(candidate, "UNREACHABLE", `cannot be reached (${reason})`),
      },
    );
    this.#retry?.cancel();
    const waitMs = retryMs * (1 << Math.min(candidate.attempts++, MOST_DOUBLINGS));
    this.#retry = timers.callIn(waitMs, () => this.#send(this.#candidates[0]));
  }

  #receive(attempt: Attempt, bytes: Uint8Array): void {
    const { candidate } = attempt;
    const reply = this.#check(attempt, bytes);
    if (reply === undefined) {
      // Anyone can send a datagram, so the true reply may still come. A stream has nothing better to give.
      if (attempt.usesTcp) this.#fail(candidate, "SERVER_FAILURE", "sent a reply that is of no use");
    } else if (reply.flags.tc && !attempt.usesTcp) {
      candidate.usesTcp = true;
      this.#repeat(candidate);
    } else if (attempt.usesEdns && (reply.rcode === Rcode.FORMERR || reply.rcode === Rcode.NOTIMP)) {
      candidate.usesEdns = false;
      this.#repeat(candidate);
    } else {
      this.#conclude(candidate, reply, bytes);
    }
  }

  /** Gives the message if it is the reply to that attempt. */
  #check(attempt: Attempt, bytes: Uint8Array): Message | undefined {
    const { server } = attempt.candidate;
    let reply: Message;
    try {
      reply = this.#question.decodeReply(bytes);
    } catch (error) {
      if (!(error instanceof DnsError)) throw error;
      this.lastFault = `${server} sent a malformed reply: ${error.message}`;
      return undefined;
    }
    const echo = reply.questions.at(0);
    // A server may leave the question out of an error. NXDOMAIN is an answer, and is cached, so it must have one.
    const hasQuestion =
      echo === undefined
        ? reply.rcode !== Rcode.NOERROR && reply.rcode !== Rcode.NXDOMAIN
        : reply.questions.length === 1 &&
          echo.type === this.#question.type &&
          echo.class === RecordClass.IN &&
          isSameName(echo.name, this.#question.name);
    if (hasQuestion && reply.id === attempt.id && reply.flags.qr && reply.opcode === Opcode.QUERY)
      return reply;
    this.lastFault = `${server} sent a reply to another query`;
    return undefined;
  }

  #conclude(candidate: Candidate, reply: Message, bytes: Uint8Array): void {
    const answer = answerOf(reply, this.#question.name, this.#question.type);
    if (reply.rcode === Rcode.REFUSED) {
      this.#fail(candidate, "REFUSED", "refused");
    } else if (reply.rcode !== Rcode.NOERROR && reply.rcode !== Rcode.NXDOMAIN) {
      this.#fail(candidate, "SERVER_FAILURE", `failed with rcode ${reply.rcode}`);
    } else if (reply.flags.tc) {
      this.#fail(candidate, "SERVER_FAILURE", "truncated its reply over TCP");
    } else if (answer.kind === "referral") {
      this.#fail(candidate, "REFUSED", "does not recurse");
    } else {
      this.cancel();
      this.#listener.onAnswer(answer, bytes, candidate.server);
    }
  }

  #closeAttemptsOf(candidate: Candidate): void {
    for (const attempt of this.#attempts) {
      if (attempt.candidate === candidate) attempt.exchange?.close();
    }
    this.#attempts = this.#attempts.filter((attempt) => attempt.candidate !== candidate);
  }

  #dismiss(candidate: Candidate): void {
    this.#candidates = this.#candidates.filter((other) => other !== candidate);
  }

  #repeat(candidate: Candidate): void {
    this.#closeAttemptsOf(candidate);
    this.#send(candidate);
  }

  #fail(candidate: Candidate, code: DnsErrorCode, fault: string): void {
    const wasNewest = this.#attempts.at(-1)?.candidate === candidate;
    this.#closeAttemptsOf(candidate);
    this.#dismiss(candidate);
    // What a server said tells more than another's silence.
    if (code !== "UNREACHABLE") this.#failure = code;
    this.lastFault = `${candidate.server} ${fault}`;
    this.#faults += this.#faults === "" ? this.lastFault : `; ${this.lastFault}`;
    if (this.#candidates.length === 0) {
      this.cancel();
      this.#listener.onFailure(
        new DnsError(this.#failure, `cannot resolve ${this.#question.name}: ${this.#faults}`),
      );
    } else if (wasNewest) {
      this.#send(this.#candidates[0]);
    }
  }
}

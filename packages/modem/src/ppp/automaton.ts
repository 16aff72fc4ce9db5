import type { Alarm } from "@solder-os/hal";
import type { PppConfig } from "./config.js";
import {
  areEqual,
  Code,
  decodeOptions,
  encodeOptions,
  encodePacket,
  LONGEST_QUOTE,
  NO_BYTES,
  type Option,
  type Packet,
} from "./packet.js";

/** A value is the one that would do instead. */
export type Verdict = "ack" | "reject" | Uint8Array;

/** The options of one control protocol. */
export interface Negotiator {
  request(): Option[];
  /** The peer would rather that we asked for this. */
  takeNak(option: Option): void;
  takeReject(type: number): void;
  judge(option: Option): Verdict;
  /** We have acknowledged the peer's request. */
  adopt(options: readonly Option[]): void;
}

export interface Layer {
  send(packet: Packet): void;
  onUp(): void;
  /** If it is not ending, the two ends are negotiating again. */
  onDown(isEnding: boolean): void;
  onFinished(): void;
}

/** "idle" stands for Initial, Starting, Closed and Stopped: Up and Open come together, and nothing waits passively. */
type State = "idle" | "closing" | "stopping" | "requestSent" | "ackReceived" | "ackSent" | "opened";

const MAX_TERMINATE = 2;
const MAX_CONFIGURE = 10;
const MAX_FAILURE = 5;
/** After this many Naks and Rejects the next request waits for the timer, so that a stubborn peer starts no flood. */
const MAX_PROMPT_RETRIES = 10;

/** The option negotiation automaton of RFC 1661, section 4. */
export class Automaton {
  readonly #config: PppConfig;
  readonly #negotiator: Negotiator;
  readonly #layer: Layer;
  readonly #restart: Alarm;
  #state: State = "idle";
  #restartsLeft = 0;
  #naksSent = 0;
  #refusalsTaken = 0;
  #lastId = 0;
  /** The Configure-Request that awaits its answer. */
  #request: Packet | undefined = undefined;

  constructor(config: PppConfig, negotiator: Negotiator, layer: Layer) {
    this.#config = config;
    this.#negotiator = negotiator;
    this.#layer = layer;
    this.#restart = config.clock.createAlarm(() => this.#timeOut());
  }

  get isOpened(): boolean {
    return this.#state === "opened";
  }

  get isIdle(): boolean {
    return this.#state === "idle";
  }

  get #isNegotiable(): boolean {
    return this.#state !== "idle" && this.#state !== "closing" && this.#state !== "stopping";
  }

  nextId(): number {
    this.#lastId = (this.#lastId + 1) & 0xff;
    return this.#lastId;
  }

  /** The events Up and Open. */
  start(): void {
    this.#naksSent = 0;
    this.#refusalsTaken = 0;
    this.#restartsLeft = MAX_CONFIGURE;
    this.#state = "requestSent";
    this.#sendRequest();
  }

  /** The event Down. The caller knows, so the layer is not told. */
  stop(): void {
    this.#state = "idle";
    this.#restart.cancel();
  }

  close(): void {
    if (!this.#isNegotiable) return;
    this.#enter("closing");
    this.#restartsLeft = MAX_TERMINATE;
    this.#sendTerminate();
  }

  /** Returns false if the packet is malformed. */
  receive(packet: Packet): boolean {
    const { code, id, data } = packet;
    if (this.#state === "idle") return true;
    if (code >= Code.configureRequest && code <= Code.configureReject) {
      const options = decodeOptions(data);
      if (options === undefined) return false;
      if (!this.#isNegotiable) return true;
      if (code !== Code.configureRequest) return this.#takeAnswer(packet, options);
      this.#answerRequest(id, options);
    } else if (code === Code.terminateRequest) this.#takeTerminateRequest(id);
    else if (code === Code.terminateAck) this.#takeTerminateAck();
    else if (code === Code.codeReject) {
      if (data.length === 0) return false;
      if (data[0] >= Code.configureRequest && data[0] <= Code.codeReject) this.#finish();
    } else {
      const quote = encodePacket(packet).subarray(0, LONGEST_QUOTE);
      this.#layer.send({ code: Code.codeReject, id: this.nextId(), data: quote });
    }
    return true;
  }

  #answerRequest(id: number, options: readonly Option[]): void {
    const naks: Option[] = [];
    const rejects: Option[] = [];
    for (const option of options) {
      const verdict = this.#negotiator.judge(option);
      if (verdict === "ack") continue;
      if (verdict === "reject" || this.#naksSent >= MAX_FAILURE) rejects.push(option);
      else naks.push({ type: option.type, value: verdict });
    }
    if (this.isOpened) this.#renegotiate();
    if (rejects.length + naks.length > 0) {
      const isNak = rejects.length === 0;
      if (isNak) this.#naksSent++;
      if (this.#state === "ackSent") this.#state = "requestSent";
      const code = isNak ? Code.configureNak : Code.configureReject;
      this.#layer.send({ code, id, data: encodeOptions(isNak ? naks : rejects) });
      return;
    }
    this.#naksSent = 0;
    this.#negotiator.adopt(options);
    this.#layer.send({ code: Code.configureAck, id, data: encodeOptions(options) });
    this.#enter(this.#state === "ackReceived" ? "opened" : "ackSent");
  }

  /** Only the first answer to a request counts, so a duplicate does not start the negotiation again. */
  #takeAnswer({ code, id, data }: Packet, options: readonly Option[]): boolean {
    const request = this.#request;
    if (request === undefined || id !== request.id) return true;
    if (code === Code.configureAck && !areEqual(data, request.data)) return false;
    this.#request = undefined;
    this.#restartsLeft = MAX_CONFIGURE;
    if (code === Code.configureAck) {
      this.#enter(this.#state === "ackSent" ? "opened" : "ackReceived");
      return true;
    }
    for (const option of options) {
      if (code === Code.configureNak) this.#negotiator.takeNak(option);
      else this.#negotiator.takeReject(option.type);
    }
    this.#refusalsTaken++;
    if (this.#refusalsTaken <= MAX_PROMPT_RETRIES) this.#sendRequest();
    return true;
  }

  #takeTerminateRequest(id: number): void {
    this.#layer.send({ code: Code.terminateAck, id, data: NO_BYTES });
    if (this.isOpened) {
      this.#restartsLeft = 0;
      this.#startTimer();
      this.#enter("stopping");
    } else if (this.#isNegotiable) this.#state = "requestSent";
  }

  #takeTerminateAck(): void {
    if (!this.#isNegotiable) this.#finish();
    else if (this.isOpened) this.#renegotiate();
    else if (this.#state === "ackReceived") this.#state = "requestSent";
  }

  #timeOut(): void {
    if (this.#restartsLeft <= 0) this.#finish();
    else if (!this.#isNegotiable) this.#sendTerminate();
    else {
      if (this.#state === "ackReceived") this.#state = "requestSent";
      this.#sendRequest();
    }
  }

  #renegotiate(): void {
    this.#enter("requestSent");
    this.start();
  }

  #enter(state: State): void {
    const wasOpened = this.isOpened;
    this.#state = state;
    if (wasOpened) this.#layer.onDown(!this.#isNegotiable);
    if (state !== "opened") return;
    this.#restart.cancel();
    this.#layer.onUp();
  }

  #finish(): void {
    this.#restart.cancel();
    this.#enter("idle");
    this.#layer.onFinished();
  }

  /** A repeat keeps its identifier, so that a slow peer's answer to the first still counts. */
  #sendRequest(): void {
    const data = encodeOptions(this.#negotiator.request());
    const last = this.#request;
    const id = last !== undefined && areEqual(last.data, data) ? last.id : this.nextId();
    const request = { code: Code.configureRequest, id, data };
    this.#request = request;
    this.#restartsLeft--;
    this.#startTimer();
    this.#layer.send(request);
  }

  #sendTerminate(): void {
    this.#restartsLeft--;
    this.#startTimer();
    this.#layer.send({ code: Code.terminateRequest, id: this.nextId(), data: NO_BYTES });
  }

  #startTimer(): void {
    this.#restart.set(this.#config.clock.nowUs() + this.#config.restartMs * 1000);
  }
}

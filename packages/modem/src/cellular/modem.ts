import type { Dispatcher, PinInterrupt } from "@solder-os/hal";
import { standardDispatcher } from "@solder-os/hal/standard";
import {
  type CellularCredentials,
  type CellularPort,
  type CellularRegistration,
  type ModemPort,
  NetStatus,
} from "@solder-os/netsocket-port";
import { PppCarrier } from "../ppp/carrier.js";
import { checkOptions, checkRange, faultOfCredentials, LONGEST_MS, type PppOptions } from "../ppp/config.js";
import { Line } from "../ppp/line.js";
import { Session } from "../ppp/session.js";
import type { SerialStream } from "../stream.js";
import { isHostName } from "../text.js";
import { CarrierWatch } from "./carrier-watch.js";
import { Commands, Failure, failureOf } from "./commands.js";
import { Power } from "./power.js";
import { CONTEXT, Radio } from "./radio.js";
import { SimCard } from "./sim-card.js";

export interface CellularModemOptions extends PppOptions {
  /** Without it the module must be on, and cannot be restarted when it is stuck. */
  readonly power?: ModemPort;
  /** The DCD line, which is low during a call. It is closed with the modem. Do not give it to the `Serial` too. */
  readonly carrierDetect?: PinInterrupt;
  /** For `carrierDetect`. In a build, it defaults to the board's. */
  readonly dispatcher?: Dispatcher;
  /** How long a simple command may take. The default is 5,000. */
  readonly replyTimeoutMs?: number;
  /** How long the network may take over each of selection, registration, attaching and dialling. The default is 180,000. */
  readonly networkTimeoutMs?: number;
  /** Tries a PIN even if the SIM has counted a wrong one that this modem did not send, or has one attempt left. */
  readonly spendPinAttempts?: boolean;
  /**
   * Tells the module to obey RTS, before each call. The default is to do so if the stream has that line and the module
   * can. With `true`, a module that cannot fails the attempt.
   */
  readonly flowControl?: boolean;
}

/** 3GPP TS 23.003, section 9.1. */
const LONGEST_APN = 100;
const BY_RTS_AND_CTS = 2;

function isDigits(text: string, least: number, most: number): boolean {
  if (typeof text !== "string" || text.length < least || text.length > most) return false;
  return [...text].every((letter) => letter >= "0" && letter <= "9");
}

/** A module with the AT commands of 3GPP TS 27.007, and PPP. It reads the stream from its first use until `close`. */
export class CellularModem extends PppCarrier implements CellularPort {
  readonly #line: Line;
  readonly #session: Session;
  readonly #commands: Commands;
  readonly #power: Power;
  readonly #sim: SimCard;
  readonly #radio: Radio;
  readonly #watch: CarrierWatch;
  readonly #options: CellularModemOptions;
  readonly #networkTimeoutMs: number;
  readonly #usesFlowControl: boolean;
  #credentials: CellularCredentials = { apn: "", username: "", password: "" };
  #lastTurn: Promise<unknown> = Promise.resolve();
  #disconnects = 0;
  #isConnecting = false;
  #opening: Promise<number> | undefined = undefined;
  /** Whether the module may be in a call. */
  #hasDialled = false;

  constructor(stream: SerialStream, options: CellularModemOptions = {}) {
    const config = checkOptions(options);
    const replyTimeoutMs = checkRange("replyTimeoutMs", options.replyTimeoutMs ?? 5000, 1, LONGEST_MS);
    const line = new Line(stream, {
      onBytes: (bytes, count) => this.#route(bytes, count),
      onRoom: () => session.handler(),
      onEnd: (reason) => this.#stop(NetStatus.deviceError, reason),
    });
    const session: Session = new Session(line, config);
    super(session);
    this.#line = line;
    this.#session = session;
    this.#options = options;
    this.#usesFlowControl = options.flowControl ?? stream.hasRts === true;
    this.#networkTimeoutMs = checkRange(
      "networkTimeoutMs",
      options.networkTimeoutMs ?? 180_000,
      1,
      LONGEST_MS,
    );
    this.#commands = new Commands(line, config.clock, replyTimeoutMs);
    this.#power = new Power(this.#commands, options.power);
    this.#sim = new SimCard(this.#commands, options.spendPinAttempts === true);
    this.#radio = new Radio(this.#commands, this.#networkTimeoutMs);
    const dispatcher = options.dispatcher ?? standardDispatcher;
    this.#watch = new CarrierWatch(config.clock, dispatcher, options.carrierDetect, (reason) =>
      session.abort(NetStatus.connectionLost, reason),
    );
  }

  get registration(): CellularRegistration {
    return this.#radio.registration;
  }

  setCredentials({ apn, username, password }: CellularCredentials): number {
    if (typeof apn !== "string" || apn.length > LONGEST_APN || (apn !== "" && !isHostName(apn)))
      return this.#refuse(`an APN has up to ${LONGEST_APN} letters, digits, dots, hyphens and underscores`);
    const fault = faultOfCredentials(username, password);
    if (fault !== "") return this.#refuse(fault);
    this.#credentials = { apn, username, password };
    return NetStatus.ok;
  }

  setSimPin(pin: string): number {
    if (pin !== "" && !isDigits(pin, 4, 8)) return this.#refuse("a PIN is a string of 4 to 8 digits");
    this.#sim.pin = pin;
    return NetStatus.ok;
  }

  setOperator(plmn: string): number {
    if (plmn !== "" && !isDigits(plmn, 5, 6)) return this.#refuse("an operator is a string of 5 or 6 digits");
    this.#radio.operator = plmn;
    return NetStatus.ok;
  }

  connect(): Promise<number> {
    const disconnects = this.#disconnects;
    return this.#turn(async () => {
      if (disconnects !== this.#disconnects)
        throw new Failure(NetStatus.noConnection, "the link was disconnected");
      if (this.isLinkUp) return NetStatus.ok;
      this.#isConnecting = true;
      await this.#prepare(this.#credentials);
      try {
        return await this.#dial();
      } finally {
        if (!this.isLinkUp) await this.#abandonCall();
      }
    });
  }

  /** The module stays on and registered. */
  disconnect(): Promise<number> {
    this.#disconnects++;
    if (this.#isConnecting)
      this.#commands.cancel(new Failure(NetStatus.noConnection, "the link was disconnected"));
    const closing = this.#session.close();
    if (this.#line.isClosed) return Promise.resolve(NetStatus.ok);
    return this.#turn(async () => {
      await closing;
      if (this.#hasDialled) await this.#wake();
      return NetStatus.ok;
    });
  }

  async readRssi(): Promise<number> {
    if (this.#isConnecting) return this.#radio.rssi;
    return this.#turn(async () => {
      if (this.#session.isAlive) return this.#radio.rssi;
      await this.#wake();
      return this.#radio.readRssi();
    });
  }

  /** With no `power`, it turns off only the radio. */
  powerOff(): Promise<number> {
    void this.disconnect();
    return this.#turn(async () => {
      await this.#power.turnOff();
      this.#hasDialled = false;
      this.#radio.registration = "none";
      return NetStatus.ok;
    });
  }

  close(): void {
    this.#stop(NetStatus.deviceError, "the modem is closed");
    this.#watch.close();
    this.#line.close();
  }

  async #prepare(credentials: CellularCredentials): Promise<void> {
    this.#radio.registration = "none";
    await this.#session.close();
    await this.#wake();
    if (this.#options.carrierDetect !== undefined) await this.#commands.run("AT&C1");
    const isRadioOn = await this.#power.startRadio();
    await this.#sim.unlock();
    if (!isRadioOn) await this.#power.startRadio();
    this.#session.login.setCredentials(credentials.username, credentials.password);
    await this.#radio.defineContext(credentials, this.#options.authentication === "pap");
    await this.#radio.register();
    await this.#radio.readRssi();
    if (this.#usesFlowControl) await this.#turnOnFlowControl();
  }

  /** It comes last, since a module that restarts forgets it. V.250 has the first command, and older modules the second. */
  async #turnOnFlowControl(): Promise<void> {
    if ((await this.#commands.ask("AT+IFC=", [BY_RTS_AND_CTS, BY_RTS_AND_CTS])).result === "OK") return;
    const reply = await this.#commands.ask("AT&K3");
    if (reply.result !== "OK" && this.#options.flowControl === true) throw failureOf("AT+IFC", reply);
  }

  async #dial(): Promise<number> {
    this.#hasDialled = true;
    this.#opening = undefined;
    const reply = await this.#commands.ask(`ATD*99***${CONTEXT}#`, [], this.#networkTimeoutMs);
    if (this.#opening === undefined) throw failureOf("ATD", reply);
    return this.#opening;
  }

  /** No `disconnect` follows an attempt that failed. The attempt's own failure is the one to report. */
  async #abandonCall(): Promise<void> {
    await this.#session.close();
    try {
      await this.#wake();
    } catch (error) {
      if (!(error instanceof Failure)) throw error;
    }
  }

  async #wake(): Promise<void> {
    this.#watch.reset();
    await this.#power.wake();
    this.#hasDialled = false;
  }

  /** PPP starts here and not in `#dial`, since the peer's first frame may come in one piece with "CONNECT". */
  #route(bytes: Uint8Array, count: number): void {
    const session = this.#session;
    let start = 0;
    while (start < count && !session.isAlive) {
      if (this.#commands.push(bytes[start++])) this.#opening = session.open();
    }
    if (start === count) return;
    this.#watch.feed(bytes, start, count);
    session.feed(bytes, start, count);
  }

  #turn(work: () => Promise<number>): Promise<number> {
    const result = this.#lastTurn.then(async () => {
      try {
        if (this.#line.isClosed) throw new Failure(NetStatus.deviceError, "the modem is closed");
        this.#commands.resume();
        this.#line.listen();
        return await work();
      } catch (error) {
        if (!(error instanceof Failure)) throw error;
        this.#session.detail = error.message;
        return error.status;
      } finally {
        this.#isConnecting = false;
      }
    });
    this.#lastTurn = result.catch(() => undefined);
    return result;
  }

  #stop(status: number, reason: string): void {
    this.#commands.interrupt(new Failure(status, reason));
    this.#session.abort(status, reason);
  }

  #refuse(reason: string): number {
    this.#session.detail = reason;
    return NetStatus.parameter;
  }
}

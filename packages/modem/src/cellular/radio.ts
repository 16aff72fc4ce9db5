// 3GPP TS 27.007: +COPS (7.3), +CSQ (8.5), +CGDCONT (10.1.1), +CGATT (10.1.9), +CGAUTH (10.1.31), and registration.
import { type CellularCredentials, type CellularRegistration, NetStatus } from "@solder-os/netsocket-port";
import { type Commands, Failure } from "./commands.js";

export const CONTEXT = 1;

/** LTE, GPRS, 5G, and circuit switching, which is all that a module shows until it is told to attach. */
const QUERIES = ["AT+CEREG?", "AT+CGREG?", "AT+C5GREG?", "AT+CREG?"];
/** By `<stat>`. */
const STATES: CellularRegistration[] = ["none", "home", "searching", "denied", "none", "roaming"];
const Selection = { automatic: 0, manual: 1 } as const;
const Authentication = { none: 0, pap: 1, chap: 2 } as const;
const NUMERIC_NAME = 2;
const POLL_MS = 1000;
const WEAKEST_DBM = -113;
const STRONGEST_LEVEL = 31;

/** Gets the module on to a network. */
export class Radio {
  operator = "";
  registration: CellularRegistration = "none";
  rssi = 0;
  readonly #commands: Commands;
  readonly #timeoutMs: number;

  constructor(commands: Commands, timeoutMs: number) {
    this.#commands = commands;
    this.#timeoutMs = timeoutMs;
  }

  /** LTE uses the context as it registers, so this comes first. */
  async defineContext({ apn, username, password }: CellularCredentials, usesPap: boolean): Promise<void> {
    await this.#commands.run("AT+CGDCONT=", [CONTEXT, "IP", apn]);
    // A module that lacks this command takes the credentials from PPP.
    const method = usesPap ? Authentication.pap : Authentication.chap;
    const values =
      username + password === "" ? [CONTEXT, Authentication.none] : [CONTEXT, method, username, password];
    await this.#commands.ask("AT+CGAUTH=", values);
  }

  async register(): Promise<void> {
    const commands = this.#commands;
    await this.#selectOperator();
    const endUs = commands.clock.nowUs() + this.#timeoutMs * 1000;
    for (;;) {
      this.registration = await this.#readRegistration();
      if (this.registration === "home" || this.registration === "roaming") break;
      if (this.registration === "denied")
        throw new Failure(NetStatus.noConnection, "the network denied registration");
      if (commands.clock.nowUs() >= endUs)
        throw new Failure(NetStatus.connectionTimeout, "the modem found no network");
      await commands.pause(POLL_MS);
    }
    await commands.run("AT+CGATT=", [1], this.#timeoutMs);
  }

  async readRssi(): Promise<number> {
    const level = (await this.#commands.ask("AT+CSQ")).values[0]?.[0];
    this.rssi =
      typeof level === "number" && level >= 0 && level <= STRONGEST_LEVEL ? WEAKEST_DBM + 2 * level : 0;
    return this.rssi;
  }

  async #selectOperator(): Promise<void> {
    const commands = this.#commands;
    if (this.operator !== "") {
      await commands.run("AT+COPS=", [Selection.manual, NUMERIC_NAME, this.operator], this.#timeoutMs);
      return;
    }
    // Only if need be, since it may start a long search.
    const mode = (await commands.ask("AT+COPS?")).values[0]?.[0] ?? Selection.automatic;
    if (mode !== Selection.automatic) await commands.run("AT+COPS=", [Selection.automatic], this.#timeoutMs);
  }

  async #readRegistration(): Promise<CellularRegistration> {
    let best: CellularRegistration = "none";
    for (const query of QUERIES) {
      // An unsolicited report has the same name, but no number in second place.
      const stat = (await this.#commands.ask(query)).values.find((line) => typeof line[1] === "number")?.[1];
      const state = (typeof stat === "number" ? STATES[stat] : undefined) ?? "none";
      if (state === "home" || state === "roaming") return state;
      if (state === "searching" || best === "none") best = state;
    }
    return best;
  }
}

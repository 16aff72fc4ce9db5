import { quote } from "@solder-os/dns";
import {
  type AccessPoint,
  NetStatus,
  type WifiCredentials,
  type WifiLink,
  type WifiSecurity,
} from "@solder-os/netsocket-port";
import { Deadline, type WaitOptions, Wakers } from "./deadline.js";
import { checkInteger, failure, NetError } from "./error.js";
import { NetworkInterface, type NetworkInterfaceOptions } from "./interface.js";

export interface WifiNetwork {
  readonly ssid: string;
  readonly password?: string;
  /** The weakest that will do. The default is "wpa2" with a password, and "none" without. */
  readonly security?: WifiSecurity;
}

export interface JoinOptions extends WaitOptions {
  /** The default is 0, for any. */
  readonly channel?: number;
}

const SECURITIES = ["none", "wep", "wpa", "wpa/wpa2", "wpa2", "wpa2/wpa3", "wpa3"];
const LONGEST_SSID = 32;
const LONGEST_PASSWORD = 63;
const SHORTEST_WPA_PASSWORD = 8;

/** The error does not show the text, which may be a password. */
function checkLength(what: string, text: string, least: number, most: number): string {
  if (typeof text !== "string") throw new NetError("PARAMETER", `${what} must be a string`);
  const { length } = new TextEncoder().encode(text);
  if (length < least || length > most)
    throw new NetError("PARAMETER", `${what} must have ${least} to ${most} bytes, but has ${length}`);
  return text;
}

function checkNetwork(network: WifiNetwork): WifiCredentials {
  const ssid = checkLength("an SSID", network?.ssid, 1, LONGEST_SSID);
  const password = network.password ?? "";
  const security = network.security ?? (password === "" ? "none" : "wpa2");
  if (!SECURITIES.includes(security))
    throw new NetError(
      "PARAMETER",
      `security must be one of ${SECURITIES.join(", ")}, but is ${quote(security)}`,
    );
  if (security === "none") {
    if (password !== "") throw new NetError("PARAMETER", 'security "none" takes no password');
    return { ssid, password: "", security };
  }
  const least = security === "wep" || security === "wpa3" ? 1 : SHORTEST_WPA_PASSWORD;
  const what = `a password for ${security}`;
  return { ssid, password: checkLength(what, password, least, LONGEST_PASSWORD), security };
}

/** A Wi-Fi station. */
export class WifiInterface extends NetworkInterface {
  readonly #wifi: WifiLink;

  constructor(link: WifiLink, options: NetworkInterfaceOptions = {}) {
    super(link, options);
    this.#wifi = link;
  }

  /** For the next `connect`. */
  setCredentials(network: WifiNetwork): void {
    const credentials = checkNetwork(network);
    this.#checkDisconnected();
    this.#check(`use the credentials for ${quote(credentials.ssid)}`, this.#wifi.setCredentials(credentials));
  }

  /** For the next `connect`. 0 is any. */
  setChannel(channel: number): void {
    checkInteger("a channel", channel, 0, 255);
    this.#checkDisconnected();
    this.#check(`use channel ${channel}`, this.#wifi.setChannel(channel));
  }

  /** Sets the credentials and the channel, and connects. */
  async join(network: WifiNetwork, options: JoinOptions = {}): Promise<void> {
    if (this.isUp) throw new NetError("IS_CONNECTED", `${this.name} is connected already`);
    checkNetwork(network);
    this.setChannel(options.channel ?? 0);
    this.setCredentials(network);
    await this.connect(options);
  }

  /** Resolves with the access points in range, the strongest first. */
  async scan(options: WaitOptions = {}): Promise<AccessPoint[]> {
    const found = await this.#await("scan", options, () => this.#wifi.scan());
    if (typeof found === "number") throw failure(`scan with ${this.name}`, found, this.#wifi.detail);
    return found;
  }

  /** Resolves with the signal's strength in dBm, or with 0 while it is not connected. */
  async readRssi(options: WaitOptions = {}): Promise<number> {
    const rssi = await this.#await("give its RSSI", options, () => this.#wifi.readRssi());
    if (rssi <= NetStatus.wouldBlock) this.#check(`read the RSSI of ${this.name}`, rssi);
    return rssi;
  }

  /** A timeout or an abort ends the wait, and leaves the link's call running. */
  async #await<Result>(action: string, options: WaitOptions, call: () => Promise<Result>): Promise<Result> {
    const deadline = new Deadline(this.clock, options.timeout ?? Infinity, options.signal);
    const wakers = new Wakers();
    const result = call();
    const wake = (): void => wakers.wakeAll();
    result.then(wake, wake);
    if (await deadline.wait(wakers)) return result;
    throw new NetError("TIMEOUT", `${this.name} did not ${action} ${deadline.phrase}`);
  }

  #checkDisconnected(): void {
    if (this.state !== "disconnected")
      throw new NetError("BUSY", `${this.name} is in use: disconnect it first`);
  }

  #check(action: string, status: number): void {
    if (status < 0) throw failure(action, status, this.#wifi.detail);
  }
}

import type { Clock } from "@solder-os/hal";
import {
  type CellularPort,
  type CellularRegistration,
  NetStatus,
  type NetworkLink,
  type PointToPointPort,
} from "@solder-os/netsocket-port";
import type { WaitOptions } from "./deadline.js";
import { failure, NetError } from "./error.js";
import { NetworkInterface, type NetworkInterfaceOptions } from "./interface.js";

export interface CellularNetwork {
  /** The default is the subscription's own. */
  readonly apn?: string;
  readonly username?: string;
  readonly password?: string;
}

export interface CellularInterfaceOptions extends NetworkInterfaceOptions, CellularNetwork {
  /** The default is "ppp0", then "ppp1". */
  readonly name?: string;
  readonly simPin?: string;
  /** The country and network codes, such as "26201". By default the modem chooses. */
  readonly operator?: string;
}

/** A stack that can stand on PPP, such as the `IpStack` of `@solder-os/netstack`. */
export interface PointToPointStack {
  readonly clock: Clock;
  addPointToPoint(port: PointToPointPort, options: { readonly name?: string }): NetworkLink;
}

function check(modem: CellularPort, action: string, status: number): void {
  if (status < 0) throw failure(action, status, modem.detail);
}

function setCredentials(modem: CellularPort, network: CellularNetwork): void {
  if (typeof network !== "object" || network === null)
    throw new NetError("PARAMETER", "the credentials must be an object, such as { apn }");
  const { apn = "", username = "", password = "" } = network;
  check(modem, "use the credentials", modem.setCredentials({ apn, username, password }));
}

/** The options come first, so that a bad one leaves no link on the stack. */
function addLink(
  stack: PointToPointStack,
  modem: CellularPort,
  options: CellularInterfaceOptions,
): NetworkLink {
  const { apn, username, password, simPin, operator, name } = options;
  if ((apn ?? username ?? password) !== undefined) setCredentials(modem, options);
  if (simPin !== undefined) check(modem, "use the PIN", modem.setSimPin(simPin));
  if (operator !== undefined) check(modem, "use the operator", modem.setOperator(operator));
  return stack.addPointToPoint(modem, { name });
}

/** A cellular data call, on the stack's clock. After a lost carrier it is "connecting", and dials again. */
export class CellularInterface extends NetworkInterface {
  readonly #modem: CellularPort;

  constructor(stack: PointToPointStack, modem: CellularPort, options: CellularInterfaceOptions = {}) {
    super(addLink(stack, modem, options), { ...options, clock: options.clock ?? stack.clock });
    this.#modem = modem;
  }

  /** As the modem last read it, which is before dialling. */
  get registration(): CellularRegistration {
    return this.#modem.registration;
  }

  /** Why the last call ended or the last attempt failed, such as "the modem reported NO CARRIER". */
  get detail(): string {
    return this.#modem.detail;
  }

  /** For the next attempt to connect. */
  setCredentials(network: CellularNetwork): void {
    setCredentials(this.#modem, network);
  }

  /** For the next attempt to connect. A PIN that has failed is not sent again, even if it is set again. */
  setSimPin(pin: string): void {
    check(this.#modem, "use the PIN", this.#modem.setSimPin(pin));
  }

  /** For the next attempt to connect. Empty lets the modem choose. */
  setOperator(plmn: string): void {
    check(this.#modem, "use the operator", this.#modem.setOperator(plmn));
  }

  /** Sets the credentials and any PIN, and connects. An attempt that is under way has its own, so that is `BUSY`. */
  async join(
    network: CellularNetwork & { readonly simPin?: string },
    options: WaitOptions = {},
  ): Promise<void> {
    if (this.isUp) throw new NetError("IS_CONNECTED", `${this.name} is connected already`);
    if (this.state === "connecting") throw new NetError("BUSY", `${this.name} is connecting already`);
    this.setCredentials(network);
    if (network.simPin !== undefined) this.setSimPin(network.simPin);
    await this.connect(options);
  }

  /** Resolves with dBm, or with 0 if it is not known. During a call it is the value from before dialling. */
  async readRssi(): Promise<number> {
    const rssi = await this.#modem.readRssi();
    if (rssi <= NetStatus.wouldBlock) check(this.#modem, `read the RSSI of ${this.name}`, rssi);
    return rssi;
  }

  /** Disconnects, and turns the module off until it is next used. */
  async powerOff(): Promise<void> {
    await this.disconnect();
    check(this.#modem, `turn ${this.name} off`, await this.#modem.powerOff());
  }
}

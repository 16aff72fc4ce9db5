import type { PointToPointPort } from "./point-to-point.js";

/** A module's supply and power key, which each board wires in its own way. A rejection is a device error. */
export interface ModemPort {
  /** Resolves once the module has been told to start. It must leave on a module that is on. */
  powerOn(): Promise<void>;
  /** Resolves once it is off, and may be started again. */
  powerOff(): Promise<void>;
}

export interface CellularCredentials {
  /** Empty asks for the subscription's own. */
  readonly apn: string;
  readonly username: string;
  readonly password: string;
}

export type CellularRegistration = "none" | "searching" | "denied" | "home" | "roaming";

/** A cellular modem. A setter is for the next `connect`, and after a failure the earlier value still holds. */
export interface CellularPort extends PointToPointPort {
  /** As it was last read, which is before dialling. */
  readonly registration: CellularRegistration;
  setCredentials(credentials: CellularCredentials): number;
  /** Empty is none. A PIN that was sent, and is not known to be right, is never sent again. */
  setSimPin(pin: string): number;
  /** The country and network codes, such as "26201". Empty lets the modem choose. */
  setOperator(plmn: string): number;
  /** Gives dBm, 0 if it is not known, or a `NetStatus`. During a call it is the value from before dialling. */
  readRssi(): Promise<number>;
  /** Disconnects too. The next use turns it on again. */
  powerOff(): Promise<number>;
}

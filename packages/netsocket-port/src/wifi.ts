import type { NetworkLink } from "./link.js";

/** Of an access point, what it offers. Of credentials, the first name is the weakest that will do. */
export type WifiSecurity = "none" | "wep" | "wpa" | "wpa/wpa2" | "wpa2" | "wpa2/wpa3" | "wpa3";

export interface WifiCredentials {
  /** From 1 to 32 bytes in UTF-8. */
  readonly ssid: string;
  /** Empty if the security is "none", and only then. */
  readonly password: string;
  readonly security: WifiSecurity;
}

export interface AccessPoint {
  /** A stranger chose it, so it may hold any character. */
  readonly ssid: string;
  /** Such as "02:00:00:00:00:1a". */
  readonly bssid: string;
  /** "other" is what `WifiCredentials` cannot join, such as an enterprise network. */
  readonly security: WifiSecurity | "other";
  readonly channel: number;
  /** In dBm. */
  readonly rssi: number;
}

/** A Wi-Fi station. Its `connect` gives `noSsid` if it has no credentials, or cannot find their network. */
export interface WifiLink extends NetworkLink {
  /** For the next `connect`. After a failure, the earlier ones still hold. */
  setCredentials(credentials: WifiCredentials): number;
  /** For the next `connect`. 0 is any, and one that the radio lacks is `parameter`. */
  setChannel(channel: number): number;
  /** Gives the strongest first, or a `NetStatus`. It works in every state. */
  scan(): Promise<AccessPoint[] | number>;
  /** Gives dBm, 0 while it is not connected, or a `NetStatus`. */
  readRssi(): Promise<number>;
}

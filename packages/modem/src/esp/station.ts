import {
  type AccessPoint,
  NetStatus,
  type NetworkSettings,
  type WifiCredentials,
  type WifiSecurity,
} from "@solder-os/netsocket-port";
import { asciiLowerCase, isPlainText } from "../text.js";
import { type Channel, REFUSED } from "./channel.js";
import { SCANNED, valuesOf } from "./framer.js";

/** By the module's numbers. */
const SECURITIES: readonly (WifiSecurity | "other")[] = [
  "none",
  "wep",
  "wpa",
  "wpa2",
  "wpa/wpa2",
  "other",
  "wpa3",
  "wpa2/wpa3",
];
/** What the module reports, place by place, where DHCP gave no server. */
const BUILT_IN_DNS_SERVERS = ["208.67.222.222", "114.114.114.114", "8.8.8.8"];
const MOST_ACCESS_POINTS = 32;
const SCAN_MS = 10_000;
const JOIN_SECONDS = 15;
const PMF_CAPABLE = 1;
const PMF_REQUIRED = 3;

/** The SSID is not escaped, so a line is read from its end, where the last text in quotes is the BSSID. */
function splitAtBssid(line: string): { before: string; bssid: string; after: string[] } {
  const close = line.lastIndexOf('"');
  const open = Math.max(close - 18, 1);
  return {
    before: line.slice(0, open - 1),
    bssid: asciiLowerCase(line.slice(open + 1, close)),
    after: line.slice(close + 2).split(","),
  };
}

export function parseAccessPoint(line: string): AccessPoint | undefined {
  if (!line.startsWith(SCANNED)) return undefined;
  const { before, bssid, after } = splitAtBssid(line);
  const start = before.indexOf('"');
  const end = before.lastIndexOf('"');
  const rssi = Number.parseInt(before.slice(end + 2), 10);
  const channel = Number.parseInt(after[0], 10);
  if (end <= start || Number.isNaN(rssi + channel) || bssid.split(":").length !== 6 || !isPlainText(bssid))
    return undefined;
  const security = SECURITIES[Number.parseInt(before.slice(SCANNED.length), 10)] ?? "other";
  return { ssid: before.slice(start + 1, end), bssid, security, channel, rssi };
}

/** Gives the strongest, in order. With an SSID, it finds a hidden network too. */
export async function scan(channel: Channel, ssid?: string): Promise<AccessPoint[] | number> {
  const found: AccessPoint[] = [];
  function onLine(line: string): void {
    const point = parseAccessPoint(line);
    if (point === undefined) return;
    const weaker = found.findIndex(({ rssi }) => rssi < point.rssi);
    found.splice(weaker < 0 ? found.length : weaker, 0, point);
    if (found.length > MOST_ACCESS_POINTS) found.pop();
  }
  const options = { workMs: SCAN_MS, onLine };
  const status = await (ssid === undefined
    ? channel.send("AT+CWLAP", [], options)
    : channel.send("AT+CWLAP=", [ssid], options));
  if (status === REFUSED && ssid !== undefined) return found;
  return status < 0 ? NetStatus.deviceError : found;
}

/** The versions of WPA, oldest first. */
function versionsOf(security: string): string[] {
  return security.startsWith("wpa") ? security.split("/") : [];
}

export function isSecureEnough(offered: AccessPoint["security"], wanted: WifiSecurity): boolean {
  if (wanted === "none") return offered === "none";
  return versionsOf(offered).some((version) => version >= versionsOf(wanted)[0]);
}

export async function join(channel: Channel, credentials: WifiCredentials, bssid: string): Promise<number> {
  const { ssid, password, security } = credentials;
  const refusesOpen = security === "none" ? 0 : 1;
  const pmf = security === "wpa3" ? PMF_REQUIRED : PMF_CAPABLE;
  // The 0 stops the module from reconnecting: `NetworkInterface` does that.
  const values = [ssid, password, bssid, refusesOpen, 0, undefined, undefined, JOIN_SECONDS, pmf];
  let reason = "";
  const status = await channel.send("AT+CWJAP=", values, {
    workMs: JOIN_SECONDS * 1000,
    onLine(line) {
      if (line.startsWith("+CWJAP:")) reason = line.slice(7);
    },
  });
  if (status !== REFUSED) return status;
  const fail = (failure: number, detail: string): number => {
    channel.detail = detail;
    return failure;
  };
  if (reason === "1") return fail(NetStatus.connectionTimeout, "the access point did not answer");
  if (reason === "2") return fail(NetStatus.authFailure, "the password is wrong");
  if (reason === "3") return fail(NetStatus.noSsid, "the network is not in range");
  return fail(NetStatus.noConnection, "the access point refused");
}

export async function readRssi(channel: Channel): Promise<number> {
  let rssi = 0;
  const status = await channel.send("AT+CWJAP?", [], {
    onLine(line) {
      if (line.startsWith('+CWJAP:"')) rssi = Number.parseInt(splitAtBssid(line).after[1], 10) || 0;
    },
  });
  return status === NetStatus.deviceError ? status : rssi;
}

export async function readSettings(channel: Channel): Promise<NetworkSettings | undefined> {
  const lines: string[] = [];
  for (const query of ["AT+CIPSTA?", "AT+CIPSTAMAC?", "AT+CIPDNS?"]) {
    if ((await channel.send(query, [], { onLine: (line) => void lines.push(line) })) < 0) return undefined;
  }
  const fields = (prefix: string): string[] =>
    valuesOf(lines.find((line) => line.startsWith(prefix)) ?? "", prefix).map((value) => `${value ?? ""}`);
  const servers = fields("+CIPDNS:").slice(1);
  return {
    address: fields("+CIPSTA:ip:")[0] ?? "",
    netmask: fields("+CIPSTA:netmask:")[0] ?? "",
    gateway: fields("+CIPSTA:gateway:")[0] ?? "",
    macAddress: fields("+CIPSTAMAC:")[0] ?? "",
    dnsServers: servers.filter(
      (server, place) => server !== BUILT_IN_DNS_SERVERS[place] && server !== "0.0.0.0",
    ),
  };
}

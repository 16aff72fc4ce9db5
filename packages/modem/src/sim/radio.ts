import { isIPv4 } from "node:net";
import { setImmediate } from "node:timers/promises";
import type { WifiSecurity } from "@solder-os/netsocket-port";
import { type Commands, type Fields, need, Refusal, type Terminal } from "./command.js";

export interface ModelAccessPoint {
  readonly ssid: string;
  readonly bssid: string;
  readonly security: WifiSecurity;
  readonly password?: string;
  readonly channel: number;
  readonly rssi: number;
  /** What its DHCP server gives. */
  readonly dnsServers?: readonly string[];
}

const SECURITY_NUMBERS = { none: 0, wep: 1, wpa: 2, wpa2: 3, "wpa/wpa2": 4, wpa3: 6, "wpa2/wpa3": 7 };
const BUILT_IN_DNS_SERVERS = ["208.67.222.222", "114.114.114.114", "8.8.8.8"];
const LEASE = ["127.0.0.1", "127.0.0.1", "255.0.0.0"];
const ALL_FIELDS = 0x7ff;

/** The Wi-Fi station. */
export class Radio {
  joined: ModelAccessPoint | undefined;
  readonly #terminal: Terminal;
  readonly #inRange: () => readonly ModelAccessPoint[];
  readonly #onLeave: () => void;
  #isStation = false;
  #printMask = ALL_FIELDS;
  #staticAddress: string[] | undefined;

  constructor(terminal: Terminal, inRange: () => readonly ModelAccessPoint[], onLeave: () => void) {
    this.#terminal = terminal;
    this.#inRange = inRange;
    this.#onLeave = onLeave;
  }

  readonly commands: Commands = {
    "+CWMODE=": (fields) => {
      this.#isStation = fields.integer(0, 3) % 2 === 1;
    },
    "+CWRECONNCFG=": (fields) => {
      fields.integer(0, 7200);
      fields.integer(0, 1000);
    },
    "+CWLAPOPT=": (fields) => {
      fields.integer(0, 1, 0);
      this.#printMask = fields.integer(0, ALL_FIELDS);
    },
    "+CWLAP": () => this.#scan(undefined),
    "+CWLAP=": (fields) => this.#scan(fields.text(32)),
    "+CWJAP=": (fields) => this.#join(fields),
    "+CWJAP?": () => {
      const { ssid, bssid, channel, rssi } = this.joined ?? {};
      this.#say(this.joined ? `+CWJAP:"${ssid}","${bssid}",${channel},${rssi},0,0,3,0,1` : "No AP");
    },
    "+CWQAP": () => this.leave(),
    "+CWDHCP=": (fields) => {
      const isEnabled = fields.integer(0, 1) === 1;
      if (fields.integer(1, 3) & 1 && isEnabled) this.#staticAddress = undefined;
    },
    "+CIPSTA=": (fields) => {
      const values = [fields.text(15), fields.text(15), fields.text(15)];
      need(
        values.every((value) => isIPv4(value)),
        "an address is malformed",
      );
      this.#staticAddress = values;
    },
    "+CIPSTA?": () => {
      const values = this.#staticAddress ?? (this.joined && LEASE);
      for (const [index, name] of ["ip", "gateway", "netmask"].entries())
        this.#say(`+CIPSTA:${name}:"${values?.[index] ?? "0.0.0.0"}"`);
    },
    "+CIPSTAMAC?": () => this.#say('+CIPSTAMAC:"02:00:00:00:00:01"'),
    "+CIPDNS=": (fields) => void fields.integer(0, 0),
    "+CIPDNS?": () => {
      const leased = this.#staticAddress ? [] : this.joined?.dnsServers;
      this.#say(`+CIPDNS:0,${BUILT_IN_DNS_SERVERS.map((server, place) => `"${leased?.[place] ?? server}"`)}`);
    },
  };

  leave(): void {
    if (this.joined === undefined) return;
    this.joined = undefined;
    this.#onLeave();
    this.#say("WIFI DISCONNECT");
  }

  #say(line: string): void {
    this.#terminal.print(`${line}\r\n`);
  }

  /** As on the module, an SSID is printed with no escapes. */
  async #scan(wanted: string | undefined): Promise<void> {
    need(this.#isStation, "it is not in station mode");
    await setImmediate();
    for (const { ssid, bssid, security, channel, rssi } of this.#inRange()) {
      if (wanted !== undefined && ssid !== wanted) continue;
      const fields = [
        SECURITY_NUMBERS[security],
        `"${ssid}"`,
        rssi,
        `"${bssid}"`,
        channel,
        -1,
        -1,
        4,
        4,
        7,
        0,
      ];
      this.#say(`+CWLAP:(${fields.filter((_, bit) => (this.#printMask >> bit) & 1)})`);
    }
  }

  async #join(fields: Fields): Promise<void> {
    const [ssid, password, bssid] = [fields.text(32), fields.text(64), fields.text(17, "")];
    const refusesOpen = fields.integer(0, 1, 0) === 1;
    fields.integer(0, 7200, 1);
    fields.integer(1, 100, 3);
    fields.integer(0, 1, 0);
    fields.integer(3, 600, 15);
    const hasPmf = fields.integer(0, 3, 0) !== 0;
    need(this.#isStation, "it is not in station mode");
    this.leave();
    await setImmediate();
    const point = this.#inRange().find(
      (each) => each.ssid === ssid && (bssid === "" || each.bssid === bssid),
    );
    const isOpen = point?.security === "none" || point?.security === "wep";
    if (point === undefined || (refusesOpen && isOpen)) this.#fail(3);
    if ((point.password ?? "") !== password) this.#fail(2);
    if (point.security === "wpa3" && !hasPmf) this.#fail(4);
    this.joined = point;
    this.#say("WIFI CONNECTED");
    this.#say("WIFI GOT IP");
  }

  #fail(code: number): never {
    this.#say(`+CWJAP:${code}`);
    throw new Refusal();
  }
}

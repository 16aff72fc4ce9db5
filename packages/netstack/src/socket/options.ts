import { NetStatus, type SocketOption } from "@solder-os/netsocket-port";
import { DEFAULT_HOP_LIMIT } from "../ip/network.js";

export const Option = {
  reuseAddress: 0,
  hopLimit: 1,
  typeOfService: 2,
  keepAlive: 3,
  keepAliveIdleSeconds: 4,
  keepAliveIntervalSeconds: 5,
  noDelay: 6,
  broadcast: 7,
  multicastHopLimit: 8,
  multicastLoop: 9,
  receiveBufferBytes: 10,
} as const;

/** In the order of `Option`: those of all sockets, of TCP's, and of the rest. */
const NAMES: readonly SocketOption[] = [
  "reuseAddress",
  "hopLimit",
  "typeOfService",
  "keepAlive",
  "keepAliveIdleSeconds",
  "keepAliveIntervalSeconds",
  "noDelay",
  "broadcast",
  "multicastHopLimit",
  "multicastLoop",
  "receiveBufferBytes",
];

const MUST_BE_POSITIVE =
  (1 << Option.hopLimit) | (1 << Option.keepAliveIdleSeconds) | (1 << Option.keepAliveIntervalSeconds);
const MUST_FIT_A_BYTE =
  (1 << Option.hopLimit) | (1 << Option.typeOfService) | (1 << Option.multicastHopLimit);

export class SocketOptions {
  readonly #values = new Int32Array(NAMES.length);
  readonly #isStream: boolean;

  constructor(isStream: boolean) {
    this.#isStream = isStream;
    this.set(Option.hopLimit, DEFAULT_HOP_LIMIT);
    this.set(Option.keepAliveIdleSeconds, 7200);
    this.set(Option.keepAliveIntervalSeconds, 75);
    this.set(Option.multicastHopLimit, 1);
    this.set(Option.multicastLoop, 1);
  }

  get(option: number): number {
    return this.#values[option] | 0;
  }

  set(option: number, value: number): void {
    this.#values[option] = value;
  }

  copy(other: SocketOptions): void {
    for (let option = 0; option < NAMES.length; option++) this.set(option, other.get(option));
  }

  getByName(name: SocketOption): number {
    const option = this.#optionOf(name);
    return option < 0 ? NetStatus.unsupported : this.get(option);
  }

  setByName(name: SocketOption, value: number): number {
    const option = this.#optionOf(name);
    if (option < 0) return NetStatus.unsupported;
    const least = MUST_BE_POSITIVE & (1 << option) ? 1 : 0;
    const most = MUST_FIT_A_BYTE & (1 << option) ? 0xff : 0x7fff_ffff;
    if (!(value >= least && value <= most)) return NetStatus.parameter;
    this.set(option, value);
    return NetStatus.ok;
  }

  #optionOf(name: SocketOption): number {
    const option = NAMES.indexOf(name);
    const isOfTcp = option >= Option.keepAlive && option <= Option.noDelay;
    return option < Option.keepAlive || isOfTcp === this.#isStream ? option : -1;
  }
}

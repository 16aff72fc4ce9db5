import { secondsToMs, type Timer, type Timers } from "../timers.js";
import { IpAddress } from "../wire/address.js";

const PROBE_WAIT_MS = 1000;
const TWO_HOURS_MS = 7_200_000;

export interface AddressOwner {
  probe(address: IpAddress): void;
  /** An address has come into use, or gone out of it. */
  followAddresses(): void;
}

/** One address of an interface, through the life that RFC 4862 gives it. */
export class OwnAddress {
  readonly address = new IpAddress();
  state: "free" | "waiting" | "probing" | "assigned" | "duplicate" = "free";
  readonly #owner: AddressOwner;
  readonly #probeTimer: Timer;
  readonly #validTimer: Timer;
  readonly #preferredTimer: Timer;

  constructor(timers: Timers, owner: AddressOwner) {
    this.#owner = owner;
    this.#probeTimer = timers.create(() => this.#step());
    this.#validTimer = timers.create(() => this.drop("free"));
    this.#preferredTimer = timers.create(() => {});
  }

  get isTentative(): boolean {
    return this.state === "waiting" || this.state === "probing";
  }

  get isDeprecated(): boolean {
    return this.#validTimer.isSet && !this.#preferredTimer.isSet;
  }

  /** Section 5.4: it is assigned if nobody answers a probe. */
  claim(address: IpAddress, delayMs: number): void {
    this.address.copy(address);
    this.state = "waiting";
    this.#probeTimer.start(delayMs);
  }

  /** Section 5.5.3 (e): an advertisement, which anyone can forge, cannot cut its life below two hours. */
  renew(validSeconds: number, preferredSeconds: number): void {
    const floorMs = Math.min(this.#validTimer.remainingMs, TWO_HOURS_MS);
    this.#validTimer.start(Math.max(secondsToMs(validSeconds), floorMs));
    if (preferredSeconds === 0) this.#preferredTimer.cancel();
    else this.#preferredTimer.start(secondsToMs(preferredSeconds));
  }

  /** A duplicate keeps its place for its lifetime, so that it is not tried again. */
  drop(state: "free" | "duplicate"): void {
    this.state = state;
    this.#probeTimer.cancel();
    this.#preferredTimer.cancel();
    if (state === "free") this.#validTimer.cancel();
    this.#owner.followAddresses();
  }

  #step(): void {
    if (this.state === "waiting") {
      this.state = "probing";
      this.#owner.probe(this.address);
      this.#probeTimer.start(PROBE_WAIT_MS);
    } else {
      this.state = "assigned";
      this.#owner.followAddresses();
    }
  }
}

import { secondsToMs, type Timer, type Timers } from "../timers.js";
import { IpAddress } from "../wire/address.js";

/** An address or prefix that a router gave for a time. It holds while its timer runs. */
export class Lease {
  readonly address = new IpAddress();
  readonly timer: Timer;
  bits = 0;

  constructor(timers: Timers, onEnd: () => void) {
    this.timer = timers.create(onEnd);
  }
}

/** A fixed number of them. While it is full, new ones are passed over. */
export class Leases {
  readonly all: Lease[] = [];

  constructor(timers: Timers, count: number, onEnd: () => void) {
    for (let index = 0; index < count; index++) this.all.push(new Lease(timers, onEnd));
  }

  /** A lifetime of 0 ends it. */
  renew(address: IpAddress, bits: number, seconds: number): void {
    let chosen: Lease | undefined;
    for (const lease of this.all) {
      const isSame = lease.timer.isSet && lease.bits === bits && lease.address.equals(address);
      if (isSame || (chosen === undefined && !lease.timer.isSet)) chosen = lease;
    }
    if (chosen === undefined) return;
    chosen.address.copy(address);
    chosen.bits = bits;
    if (seconds === 0) chosen.timer.cancel();
    else chosen.timer.start(secondsToMs(seconds));
  }

  clear(): void {
    for (const lease of this.all) lease.timer.cancel();
  }
}

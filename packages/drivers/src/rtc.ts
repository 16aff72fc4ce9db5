import type { RtcPort } from "@solder-os/hal";
import { checkInteger, MAX_UINT32 } from "./arguments.js";
import { checkStatus, statusError } from "./error.js";

/** Calendar time, in whole seconds since 1970 in UTC. */
export class Rtc {
  readonly #port: RtcPort;

  constructor(port: RtcPort) {
    this.#port = port;
  }

  /** Gives `undefined` if the clock has not been written since it lost power. */
  read(): number | undefined {
    return this.#port.isSet() ? checkStatus(this.#port.read(), "read the real-time clock") : undefined;
  }

  /** Every chip takes the years 2000 to 2099. */
  write(seconds: number): void {
    const status = this.#port.write(checkInteger("a time in seconds", seconds, 0, MAX_UINT32));
    if (status < 0) throw statusError(status, `set the real-time clock to ${seconds}`);
  }
}

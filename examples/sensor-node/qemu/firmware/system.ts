import type { HardwareTicker, Interrupts } from "@solder-os/hal";
import { TicklessSystem } from "@solder-os/targets-cortex-m";
import { Operation } from "../protocol.js";
import type { CountedSerial } from "./counted-serial.js";
import type { Host } from "./host.js";
import type { HostPin } from "./ports.js";

/** A timer that counts only while the firmware sleeps, as far as the host says. */
class HostTicker implements HardwareTicker {
  readonly frequencyHz = 1_000_000;
  readonly bits = 32;
  count = 0;
  alarm = 0;
  ring = (): void => {};

  start(handler: () => void): void {
    this.ring = handler;
  }

  read(): number {
    return this.count;
  }

  setAlarm(count: number): void {
    this.alarm = count;
  }

  cancelAlarm(): void {
    this.alarm = (this.count - 1) >>> 0;
  }
}

interface Wiring {
  readonly host: Host;
  readonly interrupts: Interrupts;
  readonly console: CountedSerial;
  readonly modem: CountedSerial;
  readonly pin: HostPin;
}

/**
 * The usual event loop, on the virtual time of the host's models. The two take turns: when the firmware has nothing
 * left to do, the host runs until the firmware's next alarm, or until a device has news.
 */
export function createSystem({ host, interrupts, console, modem, pin }: Wiring): TicklessSystem {
  const ticker = new HostTicker();
  const reply = new Uint8Array(8);
  const fields = new DataView(reply.buffer);
  let promisedBytes = 0;
  let isHostsTurn = false;

  function sleepOnHost(): void {
    const hadEdge =
      host.call(Operation.sleep, ticker.alarm, console.sent + modem.sent, undefined, reply) === 1;
    ticker.count = fields.getUint32(0);
    promisedBytes = fields.getUint32(4);
    ticker.ring();
    if (hadEdge) pin.onEdge();
  }

  // `wait` runs with interrupts masked, and a call to the host needs them. So `idle` makes that call afterwards.
  const turnTaking: Interrupts = {
    mask: () => interrupts.mask(),
    restore: (state) => interrupts.restore(state),
    enable: (interrupt) => interrupts.enable(interrupt),
    disable: (interrupt) => interrupts.disable(interrupt),
    setPending: (interrupt) => interrupts.setPending(interrupt),
    setHandler: (interrupt, handler) => interrupts.setHandler(interrupt, handler),
    wait() {
      if (modem.received === promisedBytes) isHostsTurn = true;
      else interrupts.wait();
    },
  };

  class HostTimeSystem extends TicklessSystem {
    override idle(deadline: number | undefined): void {
      isHostsTurn = false;
      super.idle(deadline);
      if (isHostsTurn) sleepOnHost();
    }
  }
  return new HostTimeSystem(turnTaking, ticker, console);
}

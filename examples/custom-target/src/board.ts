import {
  BaseBoard,
  type Board,
  type Bus,
  type Clock,
  type Closeable,
  type Dispatcher,
  type LedWiring,
  type Peripheral,
  type Pin,
  type PowerPort,
  type Processor,
  type SerialPort,
  type SerialSettings,
} from "@solder-os/hal";
import { CONSOLE_BAUD_RATE, Nvic, TicklessSystem } from "@solder-os/targets-cortex-m";
import { startClock } from "./clock.js";
import { StellarisPin } from "./gpio.js";
import { StellarisTicker } from "./ticker.js";
import { StellarisUart } from "./uart.js";

class StellarisBoard extends BaseBoard {
  readonly name = "qemu-lm3s6965";
  readonly clock: Clock;
  readonly dispatcher: Dispatcher;
  readonly console: SerialPort;
  readonly #bus: Bus;
  readonly #interrupts: Nvic;
  readonly #system: TicklessSystem;

  constructor(bus: Bus, processor: Processor) {
    super();
    startClock(bus);
    this.#bus = bus;
    this.#interrupts = new Nvic(bus, processor);
    this.console = new StellarisUart(bus, this.#interrupts, { tx: "PA1", rx: "PA0" });
    this.console.configure(CONSOLE_BAUD_RATE);
    const ticker = new StellarisTicker(bus, this.#interrupts);
    this.#system = new TicklessSystem(this.#interrupts, ticker, this.console);
    this.clock = this.#system.clock;
    this.dispatcher = this.#system.dispatcher;
    processor.install(this.#system);
  }

  get led(): LedWiring {
    return { pin: this.pin("PF0") };
  }

  override has(peripheral: Peripheral): boolean {
    return peripheral === "serial" || peripheral === "power";
  }

  pin(name: string): Pin {
    return new StellarisPin(this.#bus, name);
  }

  override serial(settings: SerialSettings): SerialPort & Closeable {
    return new StellarisUart(this.#bus, this.#interrupts, settings);
  }

  override power(): PowerPort {
    return this.#system.power;
  }
}

/** Starts the clock and the console. */
export function createBoard(bus: Bus, processor: Processor): Board {
  return new StellarisBoard(bus, processor);
}

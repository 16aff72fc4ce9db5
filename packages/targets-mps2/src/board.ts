import {
  BaseBoard,
  type Board,
  type Bus,
  type ButtonWiring,
  type Chip,
  type Clock,
  type Closeable,
  type Dispatcher,
  type EmacPort,
  HalError,
  type LedWiring,
  type Peripheral,
  type Pin,
  type PowerPort,
  type Processor,
  type RandomPort,
  type ResetReason,
  type SerialPort,
  type SerialSettings,
} from "@solder-os/hal";
import { CONSOLE_BAUD_RATE, Nvic, TicklessSystem } from "@solder-os/targets-cortex-m";
import { Lan9118 } from "./drivers/lan9118.js";
import { FpgaPin } from "./drivers/pins.js";
import { SeededRandomPort } from "./drivers/random.js";
import { takeResetReason } from "./drivers/reset-reason.js";
import { Mps2Ticker } from "./drivers/ticker.js";
import { CmsdkUart, findUart } from "./drivers/uart.js";
import { UARTS } from "./registers.js";

const PERIPHERALS: readonly Peripheral[] = ["button", "serial", "random", "power", "ethernet"];

class Mps2Board extends BaseBoard {
  readonly name = "mps2-an386";
  readonly clock: Clock;
  readonly dispatcher: Dispatcher;
  readonly console: CmsdkUart;
  readonly #bus: Bus;
  readonly #interrupts: Nvic;
  readonly #system: TicklessSystem;
  readonly #uarts: (CmsdkUart | undefined)[];
  #ethernet: Lan9118 | undefined = undefined;
  #resetReason: ResetReason | undefined = undefined;

  constructor(bus: Bus, processor: Processor) {
    super();
    this.#bus = bus;
    this.#interrupts = new Nvic(bus, processor);
    this.console = new CmsdkUart(bus, this.#interrupts, 0);
    this.console.configure(CONSOLE_BAUD_RATE);
    this.#uarts = [this.console, undefined, undefined];
    this.#system = new TicklessSystem(this.#interrupts, new Mps2Ticker(bus, this.#interrupts), this.console);
    this.clock = this.#system.clock;
    this.dispatcher = this.#system.dispatcher;
    processor.install(this.#system);
  }

  get led(): LedWiring {
    return { pin: this.pin("LED1") };
  }

  override get button(): ButtonWiring {
    return { pin: "SW1", activeLow: false, pull: "none" };
  }

  override has(peripheral: Peripheral): boolean {
    return PERIPHERALS.includes(peripheral);
  }

  override chip(): Chip {
    return { name: "AN386", bus: this.#bus, interrupts: this.#interrupts };
  }

  pin(name: string): Pin {
    return new FpgaPin(this.#bus, this.#interrupts, name);
  }

  pinNames(): string[] {
    return [
      "LED1",
      "LED2",
      "SW1",
      "SW2",
      ...UARTS.flatMap((_, index) => [`UART${index}_TX`, `UART${index}_RX`]),
    ];
  }

  override serial(settings: SerialSettings): SerialPort & Closeable {
    const index = findUart(settings);
    if (this.#uarts[index]?.isClosed === false)
      throw new HalError("BUSY", `UART${index} is in use: close the port that has it`);
    const uart = new CmsdkUart(this.#bus, this.#interrupts, index);
    this.#uarts[index] = uart;
    return uart;
  }

  resetReason(): ResetReason {
    this.#resetReason ??= takeResetReason(this.#bus);
    return this.#resetReason;
  }

  override random(): RandomPort {
    return new SeededRandomPort(this.#bus);
  }

  /** The board cannot stop its clock, so every sleep is a plain one. */
  override power(): PowerPort {
    return this.#system.power;
  }

  override ethernet(): EmacPort {
    if (this.#ethernet?.isClosed === false)
      throw new HalError("BUSY", "the LAN9118 is in use: close the port that has it");
    const port = new Lan9118(this.#bus, this.#interrupts, this.dispatcher);
    this.#ethernet = port;
    return port;
  }
}

/** Starts the console. */
export function createBoard(bus: Bus, processor: Processor): Board {
  return new Mps2Board(bus, processor);
}

import {
  BaseBoard,
  type Board,
  type Bus,
  type Chip,
  type Clock,
  type Closeable,
  type Dispatcher,
  type LedWiring,
  type Peripheral,
  type Pin,
  type PowerPort,
  type Processor,
  type ResetReason,
  type SerialPort,
  type SerialSettings,
} from "@solder-os/hal";
import { CONSOLE_BAUD_RATE, Nvic, TicklessSystem } from "@solder-os/targets-cortex-m";
import { PinV2 } from "../drivers/gpio-v2.js";
import { takeResetFlags, takeResetReason } from "../drivers/reset-reason.js";
import { type SerialRoutes, Stm32Serial } from "../drivers/serial.js";
import { UsartV1 } from "../drivers/usart-v1.js";
import { USART1, USART2, USART3 } from "../families/f4/fixed-units.js";
import { PORTS, RESETS } from "../families/f4/layout.js";
import { findPin, type Pinout, pinNamesOf } from "../pinout.js";
import { Resources } from "../resources.js";
import { QemuTicker } from "./qemu-ticker.js";

// QEMU's RCC reads as 0, so a wait for the PLL would hang. The clocks stay as a reset leaves them.
const RESET_CLOCK_HZ = 16_000_000;
const PORT_A = 0;
const USART1_FUNCTION = 7;
const PERIPHERALS: readonly Peripheral[] = ["serial", "power"];

export const QEMU_PINOUT: Pinout = {
  lines: [0xffff, 0xffff, 0xffff, 0xffff, 0xffff, 0xffff, 0xffff, 0xffff, 0xffff],
  summary: "PA0 to PI15",
  aliases: [],
};

/** These are QEMU's first three serial ports. It has no flow control. */
export const QEMU_SERIAL_ROUTES: SerialRoutes = {
  tx: [
    { pin: "PA9", unit: USART1, alternate: 7 },
    { pin: "PA2", unit: USART2, alternate: 7 },
    { pin: "PB10", unit: USART3, alternate: 7 },
  ],
  rx: [
    { pin: "PA10", unit: USART1, alternate: 7 },
    { pin: "PA3", unit: USART2, alternate: 7 },
    { pin: "PB11", unit: USART3, alternate: 7 },
  ],
  rts: [],
  cts: [],
};

class QemuBoard extends BaseBoard {
  readonly name = "qemu-stm32f405";
  readonly clock: Clock;
  readonly dispatcher: Dispatcher;
  readonly console: UsartV1;
  readonly #bus: Bus;
  readonly #interrupts: Nvic;
  readonly #system: TicklessSystem;
  #resources: Resources | undefined = undefined;
  #resetReason: ResetReason | undefined = undefined;

  constructor(bus: Bus, processor: Processor) {
    super();
    this.#bus = bus;
    this.#interrupts = new Nvic(bus, processor);
    this.console = new UsartV1(bus, this.#interrupts, USART1, RESET_CLOCK_HZ);
    this.console.configure(CONSOLE_BAUD_RATE);
    this.#pinAt(PORT_A, 9).configureAlternate(USART1_FUNCTION, "push-pull", "none");
    this.#pinAt(PORT_A, 10).configureAlternate(USART1_FUNCTION, "push-pull", "up");
    this.#system = new TicklessSystem(this.#interrupts, new QemuTicker(bus, this.#interrupts), this.console);
    this.clock = this.#system.clock;
    this.dispatcher = this.#system.dispatcher;
    processor.install(this.#system);
  }

  get led(): LedWiring {
    return { pin: this.#pinAt(PORT_A, 5) };
  }

  override has(peripheral: Peripheral): boolean {
    return PERIPHERALS.includes(peripheral);
  }

  override chip(): Chip {
    return { name: "STM32F405", bus: this.#bus, interrupts: this.#interrupts };
  }

  pin(name: string): Pin {
    const place = findPin(QEMU_PINOUT, name);
    return this.#pinAt(place >> 4, place & 15);
  }

  pinNames(): string[] {
    return pinNamesOf(QEMU_PINOUT);
  }

  override serial(settings: SerialSettings): SerialPort & Closeable {
    if (this.#resources === undefined) {
      this.#resources = new Resources({
        bus: this.#bus,
        interrupts: this.#interrupts,
        clock: this.clock,
        power: this.#system.power,
        pinout: QEMU_PINOUT,
        coreHz: RESET_CLOCK_HZ,
        apbHz: RESET_CLOCK_HZ,
        timerHz: RESET_CLOCK_HZ,
        pinAt: (port, line) => this.#pinAt(port, line),
        usartOn: (unit) => new UsartV1(this.#bus, this.#interrupts, unit, RESET_CLOCK_HZ),
      });
      this.#resources.claim([USART1.name, "PA9", "PA10"]);
    }
    return new Stm32Serial(this.#resources, settings, QEMU_SERIAL_ROUTES);
  }

  resetReason(): ResetReason {
    this.#resetReason ??= takeResetReason(this.#bus, RESETS, takeResetFlags(this.#bus, RESETS));
    return this.#resetReason;
  }

  /** QEMU has no stop mode, so every sleep is a plain one. */
  override power(): PowerPort {
    return this.#system.power;
  }

  #pinAt(port: number, line: number): PinV2 {
    return new PinV2(this.#bus, this.#interrupts, PORTS, port, line);
  }
}

/** Starts the console. */
export function createBoard(bus: Bus, processor: Processor): Board {
  return new QemuBoard(bus, processor);
}

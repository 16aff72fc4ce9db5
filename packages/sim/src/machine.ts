import { setImmediate as nextTurn } from "node:timers/promises";
import type { SystemBus } from "./bus.js";
import { redirectConsole } from "./console.js";
import { Core, type CoreOptions } from "./core/core.js";
import { SimError } from "./error.js";
import { KeptMemory } from "./kept-memory.js";
import { PinMux } from "./pin-mux.js";
import { PowerModel } from "./power/model.js";
import { CanBus } from "./protocols/can.js";
import type { EthernetCable } from "./protocols/ethernet.js";
import { RadioMedium } from "./protocols/radio.js";
import type { UartPeer } from "./protocols/uart.js";
import { SeededRandom, TrueRandom } from "./random.js";
import { VirtualTime } from "./time.js";
import { VirtualTimers } from "./timers.js";
import { Wire } from "./wire.js";

export const POWER_FAILURE = "power failure";

/** What a board's `createModel` takes. */
export interface ModelOptions {
  /** For all that is random in the model. Defaults to 1. */
  readonly seed?: number;
  /** Ignores the seed. A board that reaches a real network must not make keys that follow from one. */
  readonly isTrulyRandom?: boolean;
  /**
   * For a board that runs on another's model. Where any pin can be the console's, the console's peer moves to the
   * pins of the first serial port that is enabled.
   */
  readonly findsConsole?: boolean;
}

export interface MachineOptions extends ModelOptions, CoreOptions {
  /** The pins' names in the chip's manual. */
  readonly pins: readonly string[];
  /** Other names for them, such as `{ D13: "PA5" }`. */
  readonly aliases?: Readonly<Record<string, string>>;
}

/** A core, its bus and its pins, to which a board's model adds the peripherals. */
export class Machine {
  readonly time = new VirtualTime();
  readonly mux = new PinMux();
  /** What a CAN controller's pins lead to. */
  readonly can: CanBus = new CanBus(this.time);
  /** What a radio's antenna is in. */
  readonly air: RadioMedium = new RadioMedium(this.time);
  readonly core: Core;
  readonly bus: SystemBus;
  readonly random: SeededRandom;
  /** What draws current. A model adds to it. */
  readonly power: PowerModel;
  /** What outlasts a loss of power. */
  readonly memory: KeptMemory;
  readonly pins: readonly Wire[];
  /** Under `solder run`, how often the chip has started, this time included. */
  starts = 1;
  /** The far end of the board's console. A model sets it. */
  console: UartPeer | undefined;
  /** The far end of the board's Ethernet cable. A model that has a MAC sets it. */
  ethernet: EthernetCable | undefined;
  /** The bytes that have left each ITM stimulus port. A model adds to them. */
  readonly traced: number[][] = Array.from({ length: 32 }, () => []);
  /** Called for a reset, such as "watchdog". Only `solder run` can restart a program, so by default it is an error. */
  onReset = (cause: string): void => {
    throw new SimError(`the chip was reset by the ${cause}`);
  };
  /** Sets the flags that a reset by the "watchdog", the "program" or the "pin" leaves in the chip. A model sets it. */
  flagReset = (_cause: string): void => {};
  /** A model calls it as its watchdog starts. */
  onWatchdogStart: (() => void) | undefined;
  /** Called when the loop has nothing to run, before it sleeps. Returning true puts the sleep off by a turn. */
  onIdle: (() => boolean) | undefined;
  /** Called at each turn of the event loop. */
  onTurn: (() => void) | undefined;
  #timersGoFirst = false;
  readonly #pauses: Promise<unknown>[] = [];
  readonly #aliases: Map<string, string>;
  readonly #timers = new VirtualTimers(() => this.core.system?.now() ?? Math.floor(this.time.nowNs / 1000));

  constructor(options: MachineOptions) {
    this.core = new Core(this.time, options, () => {
      this.flagReset("program");
      this.onReset("program");
    });
    this.bus = this.core.bus;
    this.memory = new KeptMemory(this.bus);
    this.power = new PowerModel(this.core);
    this.random = options.isTrulyRandom ? new TrueRandom() : new SeededRandom(options.seed ?? 1);
    this.pins = options.pins.map((name) => new Wire(name));
    this.#aliases = new Map(Object.entries(options.aliases ?? {}));
  }

  pin(name: string): Wire {
    const own = this.#aliases.get(name) ?? name;
    const wire = this.pins.find((each) => each.name === own);
    if (wire) return wire;
    throw new RangeError(
      `there is no pin "${name}": the model has ${this.pins.map((each) => each.name).join(", ")}`,
    );
  }

  /** Presses the reset button. */
  reset(): void {
    this.flagReset("pin");
    this.onReset("pin");
  }

  /** Cuts the power for a moment, in which all but `memory` is lost. */
  cutPower(): void {
    this.onReset(POWER_FAILURE);
  }

  /** Passes time, and runs interrupt handlers, but no task or alarm. */
  advance(durationNs: number): void {
    this.core.advance(durationNs);
  }

  /**
   * Stops virtual time, from the next turn of `run`, until work on real time has ended, such as an emulator's or a
   * socket's. If the work fails, so does `run`.
   */
  pauseFor(work: Promise<unknown>): void {
    work.catch(() => {});
    this.#pauses.push(work);
  }

  /**
   * Runs the board's event loop until `main` settles. Meanwhile `setTimeout`, `setInterval` and `performance.now`
   * are on virtual time, and `console` also prints on the board's, so only one machine may run at once.
   * Rejects after `limitMs` of it, by default an hour.
   */
  async run<Result>(
    main: () => Result | Promise<Result>,
    options: { limitMs?: number } = {},
  ): Promise<Result> {
    const { limitMs = 3_600_000 } = options;
    const endNs = this.time.nowNs + limitMs * 1e6;
    const restoreTimers = this.#timers.install();
    const restoreConsole = redirectConsole(this, true);
    let settled = false;
    const settle = (): void => {
      settled = true;
    };
    try {
      this.core.wakeByNs = endNs;
      const result = (async () => main())();
      result.then(settle, settle);
      for (await nextTurn(); !settled; await nextTurn()) {
        this.onTurn?.();
        if (this.time.nowNs >= endNs) throw new SimError(`still waiting after ${limitMs} ms of virtual time`);
        if (this.#pauses.length > 0) await Promise.all(this.#pauses.splice(0));
        else if (!this.#runWork()) this.#idle();
      }
      return await result;
    } finally {
      this.core.wakeByNs = Infinity;
      restoreTimers();
      restoreConsole();
    }
  }

  /** Whether a timer, an alarm, a task or a hold would keep firmware running. */
  get held(): boolean {
    return this.#timers.held || (this.core.system?.isHeld() ?? false);
  }

  #runWork(): boolean {
    this.#timersGoFirst = !this.#timersGoFirst;
    if (this.#timersGoFirst && this.#timers.runNext()) return true;
    return (this.core.system?.runDeferred() ?? false) || this.#timers.runNext();
  }

  #idle(): void {
    if (this.onIdle?.()) return;
    const deadlineUs = this.#timers.nextUs;
    if (this.core.system) {
      this.core.system.idle(deadlineUs);
      return;
    }
    const wakeNs = Math.min(
      (deadlineUs ?? Infinity) * 1000,
      this.time.nextNs ?? Infinity,
      this.core.wakeByNs,
    );
    if (wakeNs === Infinity) throw new SimError("the program waits, and nothing is left that could wake it");
    this.advance(Math.max(0, wakeNs - this.time.nowNs));
  }
}

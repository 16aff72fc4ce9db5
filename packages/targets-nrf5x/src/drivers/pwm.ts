import { type PwmPort, Status } from "@solder-os/hal";
import { ANY } from "../registers/common.js";
import { PWM, PWM_COUNTERTOP, PWM_ENABLE } from "../registers/nrf52.js";
import type { NrfPin } from "./gpio.js";
import { dmaAddress, type Peripheral } from "./peripheral.js";
import { isPwmTiming, pwmPrescaler, pwmTicks } from "./pwm-timing.js";

/** In a sequence's value: the period starts high, and falls at the compare value. */
export const FALLING_EDGE_FIRST = 0x8000;

/** One of the nRF52's PWM instances, with one output. It plays a sequence of one value, which then stays. */
export class Pwm implements PwmPort {
  readonly #pwm: Peripheral;
  readonly #pin: NrfPin;
  readonly #onClose: () => void;
  readonly #sequence = new Uint16Array(1);
  #playing = false;
  #closed = false;

  constructor(pwm: Peripheral, pin: NrfPin, onClose: () => void) {
    this.#pwm = pwm;
    this.#pin = pin;
    this.#onClose = onClose;
    pin.configureOutput(false, "push-pull");
    pwm.write(PWM.PSEL_OUT0, pin.number);
    pwm.write(PWM.SEQ0_PTR, dmaAddress(pwm.bus, this.#sequence));
    pwm.write(PWM.SEQ0_CNT, 1);
    pwm.write(PWM.SEQ0_REFRESH, 0);
    pwm.write(ANY.ENABLE, PWM_ENABLE.ENABLE_Enabled);
  }

  set(periodUs: number, pulseUs: number): number {
    if (this.#closed) return Status.closed;
    if (!isPwmTiming(periodUs, pulseUs)) return Status.invalidArgument;
    const prescaler = pwmPrescaler(periodUs, PWM_COUNTERTOP.COUNTERTOP);
    this.#sequence[0] = FALLING_EDGE_FIRST | pwmTicks(pulseUs, prescaler);
    this.#pwm.write(PWM.PRESCALER, prescaler);
    this.#pwm.write(PWM.COUNTERTOP, pwmTicks(periodUs, prescaler));
    this.#pwm.trigger(PWM.TASKS_SEQSTART0);
    this.#playing = true;
    return Status.ok;
  }

  close(): void {
    if (this.#closed) return;
    this.#closed = true;
    if (this.#playing) this.#pwm.run(PWM.TASKS_STOP, PWM.EVENTS_STOPPED);
    this.#pwm.write(ANY.ENABLE, 0);
    this.#pin.disconnect();
    this.#onClose();
  }
}

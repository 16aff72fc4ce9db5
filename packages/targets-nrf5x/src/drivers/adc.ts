import { type AnalogInPort, type Bus, Status } from "@solder-os/hal";
import { ANY } from "../registers/common.js";
import { ADC, ADC_CONFIG, ADC_ENABLE, BASE } from "../registers/nrf51.js";
import { Peripheral } from "./peripheral.js";

/** The pins of AIN0 to AIN7. */
export const ADC_PINS: readonly number[] = [26, 27, 1, 2, 3, 4, 5, 6];

/** The nRF51's converter, measuring a third of the input against 1.2 V. It is on only during a reading. */
export class Adc implements AnalogInPort {
  readonly bits = 10;
  readonly fullScaleMillivolts = 3600;
  readonly #adc: Peripheral;
  readonly #input: number;
  #closed = false;

  constructor(bus: Bus, input: number) {
    this.#adc = new Peripheral(bus, BASE.ADC);
    this.#input = input;
  }

  read(): number {
    if (this.#closed) return Status.closed;
    const adc = this.#adc;
    const range =
      ADC_CONFIG.RES_10bit | ADC_CONFIG.INPSEL_AnalogInputOneThirdPrescaling | ADC_CONFIG.REFSEL_VBG;
    adc.write(ADC.CONFIG, range | (ADC_CONFIG.PSEL_AnalogInput0 << this.#input));
    adc.write(ANY.ENABLE, ADC_ENABLE.ENABLE_Enabled);
    adc.run(ADC.TASKS_START, ADC.EVENTS_END);
    const result = adc.read(ADC.RESULT);
    adc.write(ANY.ENABLE, 0);
    adc.write(ADC.CONFIG, range);
    return (result << 6) | (result >> 4);
  }

  close(): void {
    this.#closed = true;
  }
}

import type { ChipData } from "../boards/chips.js";

/** In µA. Each is what that part adds, so a peripheral's leaves out the fast clock that it keeps running. */
export interface Currents {
  readonly source: string;
  /** System ON, with all RAM retained. */
  readonly base: number;
  readonly coreOnLdo: number;
  readonly coreOnDcDc: number;
  /** The internal oscillator, and the regulators that run with it. */
  readonly fastClock: number;
  readonly fastCrystal: number;
  readonly slowCrystal: number;
  readonly slowOscillator: number;
  readonly rtc: number;
  /** Above 1 MHz. A slower timer adds nothing to the fast clock. */
  readonly fastTimer: number;
  /** For any number of GPIOTE channels in event mode. */
  readonly pinEvents: number;
  readonly adc: number;
  readonly uart: number;
  readonly spi: number;
  readonly i2c: number;
  readonly pwm: number;
  readonly qspi: number;
  readonly flash: number;
  readonly radioOnLdo: number;
  readonly radioOnDcDc: number;
  readonly random: number;
  readonly watchdog: number;
}

/**
 * The specification gives the whole chip's current in each scenario, so most of these are differences. The ITIMER
 * and IRADIO rows were read in Nordic's own pages, and the other rows in documents that quote them.
 */
const FROM_SPECIFICATION = {
  base: 2.35, // ION_RAMON_EVENT
  coreOnLdo: 6300 - 646, // ICPU1, ITIMER2
  coreOnDcDc: 3300 - 646, // ICPU0, ITIMER2
  fastClock: 418, // ITIMER0
  fastCrystal: 646 - 418, // ITIMER2, ITIMER0
  slowCrystal: 0.23, // ILFXO
  slowOscillator: 0.7, // ILFRC
  rtc: 3.16 - 2.35 - 0.7, // ION_RAMON_RTC, ION_RAMON_EVENT, ILFRC
  fastTimer: 595 - 418, // ITIMER3, ITIMER0
  pinEvents: 17.37 - 2.35, // Waking on a GPIOTE input, ION_RAMON_EVENT
  adc: 1240 - 418, // ISAADC,RUN, ITIMER0
  radioOnLdo: 10_100 - 646, // IRADIO_RX1, ITIMER2
  radioOnDcDc: 6530 - 646, // IRADIO_RX2, ITIMER2
};

/** The specification has no figure. On Nordic's DevZone (question 45676), its staff give about 4 mA, measured on DKs. */
const FROM_SUPPORT = { flash: 4000 - 418 };

/** Round guesses. The specification has no scenario for the first five, and we could not read its rows for the others. */
const ASSUMED = {
  uart: 500,
  spi: 1000,
  i2c: 500,
  pwm: 300,
  qspi: 3000,
  random: 300,
  watchdog: 0.1,
};

const NRF52840: Currents = {
  source:
    "nRF52840 Product Specification, typical at 3 V and 25 °C. " +
    "The radio's is that of receiving, and that of flash writes is from Nordic's support. " +
    "The currents of UART, SPI, I2C, PWM, QSPI, RNG and watchdog are assumed",
  ...FROM_SPECIFICATION,
  ...FROM_SUPPORT,
  ...ASSUMED,
};

const NRF52832: Currents = {
  ...NRF52840,
  source:
    "The base is from the nRF52832 Product Specification, and the UART and flash writes from Nordic's support. " +
    "SPI, I2C, PWM, RNG and watchdog are assumed. The rest are the nRF52840's figures, typical at 3 V and 25 °C",
  base: 1.5, // ION_RAMON_EVENT in "Current consumption: Ultra-low power", as other documents quote it
  uart: 55 + 1200, // The UARTE and its EasyDMA, by Nordic's staff on DevZone (question 66914)
};

export function currentsOf({ name }: ChipData): Currents {
  if (name === "nRF52840") return NRF52840;
  if (name === "nRF52832") return NRF52832;
  return { ...NRF52840, source: `The nRF52840's figures, in place of the ${name}'s own: ${NRF52840.source}` };
}

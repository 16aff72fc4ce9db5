import { type ChipData, NRF52832, NRF52833, NRF52840 } from "../boards/chips.js";

export interface ChipFacts {
  readonly data: ChipData;
  /** The abstract target of solder.json that has its core and memories. */
  readonly target: string;
  readonly package: string;
  readonly pinCount: number;
  /** As in Nordic's system_nrf52.c. The micro:bit v2's own runtime, CODAL, turns it on too. */
  readonly resetPin: number;
  /** Where Adafruit's UF2 bootloader starts, by its linker scripts. It reaches the end of flash. */
  readonly uf2Start: number;
  /** Where it stops writing an app, by its Makefile. It leaves the rest for the app's data. */
  readonly uf2AppEnd: number;
  readonly pyocd: string;
  /** Besides those that all three have. */
  readonly peripherals: readonly string[];
  readonly unsupported: readonly string[];
}

export const CRYSTAL_PINS = [0, 1];
export const ANTENNA_PINS = [9, 10];

export const PERIPHERALS =
  "GPIOTE NVMC PWM0 PWM1 PWM2 RNG RTC0 RTC1 RTC2 SAADC SPIM0 SPIM1 SPIM2 SPIS0 SPIS1 SPIS2 TIMER0 TIMER1 TIMER2 TIMER3 TWIM0 TWIM1 TWIS0 TWIS1 UARTE0 WDT".split(
    " ",
  );
export const UNSUPPORTED = "AAR CCM COMP ECB EGU I2S LPCOMP MWU PDM QDEC TEMP".split(" ");

export const CHIPS: Readonly<Record<string, ChipFacts>> = {
  nrf52832: {
    data: NRF52832,
    target: "nrf52832-qfaa",
    package: "QFN48",
    pinCount: 32,
    resetPin: 21,
    uf2Start: 0x7_4000,
    uf2AppEnd: 0x6_d000,
    pyocd: "nrf52",
    peripherals: ["NFCT"],
    unsupported: ["BPROT", "RADIO", "TIMER4"],
  },
  nrf52833: {
    data: NRF52833,
    target: "nrf52833-qiaa",
    package: "AQFN73",
    pinCount: 42,
    resetPin: 18,
    uf2Start: 0x7_4000,
    uf2AppEnd: 0x6_d000,
    pyocd: "nrf52833",
    peripherals: ["PWM3", "RADIO", "TIMER4", "UARTE1"],
    unsupported: ["ACL", "NFCT", "SPIM3", "USBD"],
  },
  nrf52840: {
    data: NRF52840,
    target: "nrf52840-qiaa",
    package: "AQFN73",
    pinCount: 48,
    resetPin: 18,
    uf2Start: 0xf_4000,
    uf2AppEnd: 0xe_a000,
    pyocd: "nrf52840",
    peripherals: ["NFCT", "PWM3", "QSPI", "RADIO", "TIMER4", "UARTE1"],
    unsupported: ["ACL", "CRYPTOCELL", "SPIM3", "USBD"],
  },
};

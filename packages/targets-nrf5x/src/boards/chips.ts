import { BASE } from "../registers/common.js";
import { BASE as NRF52_BASE } from "../registers/nrf52.js";
import { BASE as NRF52840_BASE } from "../registers/nrf52840.js";

/** The figures in which the chips differ. */
export interface ChipData {
  readonly name: "nRF51822" | "nRF52832" | "nRF52833" | "nRF52840";
  readonly flashSize: number;
  readonly pageSize: number;
  /** The most bytes that EasyDMA moves at once. */
  readonly dmaLimit: number;
  readonly gpioteChannels: number;
  /** The width of every TIMER but the first, which always has 32 bits. */
  readonly timerBits: number;
  readonly hasTwoStopBits: boolean;
  /** The instances' addresses. */
  readonly uarts: readonly number[];
  readonly pwms: readonly number[];
}

export const NRF51822: ChipData = {
  name: "nRF51822",
  flashSize: 0x4_0000,
  pageSize: 1024,
  dmaLimit: 0xff,
  gpioteChannels: 4,
  timerBits: 16,
  hasTwoStopBits: false,
  uarts: [BASE.UART0],
  pwms: [],
};

export const NRF52832: ChipData = {
  name: "nRF52832",
  flashSize: 0x8_0000,
  pageSize: 4096,
  dmaLimit: 0xff,
  gpioteChannels: 8,
  timerBits: 32,
  hasTwoStopBits: false,
  uarts: [BASE.UART0],
  pwms: [NRF52_BASE.PWM0, NRF52_BASE.PWM1, NRF52_BASE.PWM2],
};

export const NRF52840: ChipData = {
  name: "nRF52840",
  flashSize: 0x10_0000,
  pageSize: 4096,
  dmaLimit: 0xffff,
  gpioteChannels: 8,
  timerBits: 32,
  hasTwoStopBits: true,
  uarts: [BASE.UART0, NRF52840_BASE.UARTE1],
  pwms: [NRF52_BASE.PWM0, NRF52_BASE.PWM1, NRF52_BASE.PWM2, NRF52840_BASE.PWM3],
};

export const NRF52833: ChipData = {
  name: "nRF52833",
  flashSize: 0x8_0000,
  pageSize: 4096,
  dmaLimit: 0xffff,
  gpioteChannels: 8,
  timerBits: 32,
  hasTwoStopBits: true,
  uarts: [BASE.UART0, NRF52840_BASE.UARTE1],
  pwms: [NRF52_BASE.PWM0, NRF52_BASE.PWM1, NRF52_BASE.PWM2, NRF52840_BASE.PWM3],
};

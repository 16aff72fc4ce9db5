// The alternate functions of the STM32F446's 64-pin package, from its data sheet.

import type { I2cRoutes } from "../drivers/i2c.js";
import type { PwmRoute } from "../drivers/pwm.js";
import type { QspiRoutes } from "../drivers/qspi.js";
import type { SerialRoutes } from "../drivers/serial.js";
import type { SpiRoutes } from "../drivers/spi-format.js";
import {
  I2C1,
  I2C2,
  I2C3,
  QUADSPI_UNIT,
  SPI1,
  SPI2,
  SPI3,
  TIM1,
  TIM2,
  TIM3,
  TIM4,
  TIM8,
  TIM12,
  UART4,
  UART5,
  USART1,
  USART2,
  USART3,
  USART6,
} from "../units.js";

export const SERIAL_ROUTES: SerialRoutes = {
  tx: [
    { pin: "PA0", unit: UART4, alternate: 8 },
    { pin: "PA2", unit: USART2, alternate: 7 },
    { pin: "PA9", unit: USART1, alternate: 7 },
    { pin: "PB6", unit: USART1, alternate: 7 },
    { pin: "PB10", unit: USART3, alternate: 7 },
    { pin: "PC6", unit: USART6, alternate: 8 },
    { pin: "PC10", unit: USART3, alternate: 7 },
    { pin: "PC10", unit: UART4, alternate: 8 },
    { pin: "PC12", unit: UART5, alternate: 8 },
  ],
  rx: [
    { pin: "PA1", unit: UART4, alternate: 8 },
    { pin: "PA3", unit: USART2, alternate: 7 },
    { pin: "PA10", unit: USART1, alternate: 7 },
    { pin: "PB7", unit: USART1, alternate: 7 },
    { pin: "PC5", unit: USART3, alternate: 7 },
    { pin: "PC7", unit: USART6, alternate: 8 },
    { pin: "PC11", unit: USART3, alternate: 7 },
    { pin: "PC11", unit: UART4, alternate: 8 },
    { pin: "PD2", unit: UART5, alternate: 8 },
  ],
  rts: [
    { pin: "PA1", unit: USART2, alternate: 7 },
    { pin: "PA12", unit: USART1, alternate: 7 },
    { pin: "PA15", unit: UART4, alternate: 8 },
    { pin: "PB14", unit: USART3, alternate: 7 },
    { pin: "PC8", unit: UART5, alternate: 7 },
  ],
  cts: [
    { pin: "PA0", unit: USART2, alternate: 7 },
    { pin: "PA11", unit: USART1, alternate: 7 },
    { pin: "PB0", unit: UART4, alternate: 8 },
    { pin: "PB13", unit: USART3, alternate: 7 },
    { pin: "PC9", unit: UART5, alternate: 7 },
  ],
};

export const I2C_ROUTES: I2cRoutes = {
  scl: [
    { pin: "PA8", unit: I2C3, alternate: 4 },
    { pin: "PB6", unit: I2C1, alternate: 4 },
    { pin: "PB8", unit: I2C1, alternate: 4 },
    { pin: "PB10", unit: I2C2, alternate: 4 },
  ],
  sda: [
    { pin: "PB3", unit: I2C2, alternate: 4 },
    { pin: "PB4", unit: I2C3, alternate: 4 },
    { pin: "PB7", unit: I2C1, alternate: 4 },
    { pin: "PB9", unit: I2C1, alternate: 4 },
    { pin: "PC9", unit: I2C3, alternate: 4 },
    { pin: "PC12", unit: I2C2, alternate: 4 },
  ],
};

export const SPI_ROUTES: SpiRoutes = {
  sclk: [
    { pin: "PA5", unit: SPI1, alternate: 5 },
    { pin: "PA9", unit: SPI2, alternate: 5 },
    { pin: "PB3", unit: SPI1, alternate: 5 },
    { pin: "PB3", unit: SPI3, alternate: 6 },
    { pin: "PB10", unit: SPI2, alternate: 5 },
    { pin: "PB13", unit: SPI2, alternate: 5 },
    { pin: "PC7", unit: SPI2, alternate: 5 },
    { pin: "PC10", unit: SPI3, alternate: 6 },
  ],
  mosi: [
    { pin: "PA7", unit: SPI1, alternate: 5 },
    { pin: "PB0", unit: SPI3, alternate: 7 },
    { pin: "PB2", unit: SPI3, alternate: 7 },
    { pin: "PB5", unit: SPI1, alternate: 5 },
    { pin: "PB5", unit: SPI3, alternate: 6 },
    { pin: "PB15", unit: SPI2, alternate: 5 },
    { pin: "PC1", unit: SPI2, alternate: 7 },
    { pin: "PC1", unit: SPI3, alternate: 5 },
    { pin: "PC3", unit: SPI2, alternate: 5 },
    { pin: "PC12", unit: SPI3, alternate: 6 },
  ],
  miso: [
    { pin: "PA6", unit: SPI1, alternate: 5 },
    { pin: "PB4", unit: SPI1, alternate: 5 },
    { pin: "PB4", unit: SPI3, alternate: 6 },
    { pin: "PB14", unit: SPI2, alternate: 5 },
    { pin: "PC2", unit: SPI2, alternate: 5 },
    { pin: "PC11", unit: SPI3, alternate: 6 },
  ],
  ssel: [
    { pin: "PA4", unit: SPI1, alternate: 5 },
    { pin: "PA4", unit: SPI3, alternate: 6 },
    { pin: "PA15", unit: SPI1, alternate: 5 },
    { pin: "PA15", unit: SPI3, alternate: 6 },
    { pin: "PB4", unit: SPI2, alternate: 7 },
    { pin: "PB9", unit: SPI2, alternate: 5 },
    { pin: "PB12", unit: SPI2, alternate: 5 },
  ],
};

/** Only larger packages have PE2. */
export const QSPI_ROUTES: QspiRoutes = {
  sclk: [{ pin: "PB2", unit: QUADSPI_UNIT, alternate: 9 }],
  ssel: [{ pin: "PB6", unit: QUADSPI_UNIT, alternate: 10 }],
  io0: [{ pin: "PC9", unit: QUADSPI_UNIT, alternate: 9 }],
  io1: [{ pin: "PC10", unit: QUADSPI_UNIT, alternate: 9 }],
  io2: [{ pin: "PE2", unit: QUADSPI_UNIT, alternate: 9 }],
  io3: [{ pin: "PA1", unit: QUADSPI_UNIT, alternate: 9 }],
};

/** Complementary outputs and single-channel timers are left out, and so are TIM5 and TIM9, the tickers. */
export const PWM_ROUTES: readonly PwmRoute[] = [
  { pin: "PA0", unit: TIM2, alternate: 1, channel: 1 },
  { pin: "PA1", unit: TIM2, alternate: 1, channel: 2 },
  { pin: "PA5", unit: TIM2, alternate: 1, channel: 1 },
  { pin: "PA6", unit: TIM3, alternate: 2, channel: 1 },
  { pin: "PA7", unit: TIM3, alternate: 2, channel: 2 },
  { pin: "PA8", unit: TIM1, alternate: 1, channel: 1 },
  { pin: "PA9", unit: TIM1, alternate: 1, channel: 2 },
  { pin: "PA10", unit: TIM1, alternate: 1, channel: 3 },
  { pin: "PA11", unit: TIM1, alternate: 1, channel: 4 },
  { pin: "PA15", unit: TIM2, alternate: 1, channel: 1 },
  { pin: "PB0", unit: TIM3, alternate: 2, channel: 3 },
  { pin: "PB1", unit: TIM3, alternate: 2, channel: 4 },
  { pin: "PB2", unit: TIM2, alternate: 1, channel: 4 },
  { pin: "PB3", unit: TIM2, alternate: 1, channel: 2 },
  { pin: "PB4", unit: TIM3, alternate: 2, channel: 1 },
  { pin: "PB5", unit: TIM3, alternate: 2, channel: 2 },
  { pin: "PB6", unit: TIM4, alternate: 2, channel: 1 },
  { pin: "PB7", unit: TIM4, alternate: 2, channel: 2 },
  { pin: "PB8", unit: TIM4, alternate: 2, channel: 3 },
  { pin: "PB8", unit: TIM2, alternate: 1, channel: 1 },
  { pin: "PB9", unit: TIM4, alternate: 2, channel: 4 },
  { pin: "PB9", unit: TIM2, alternate: 1, channel: 2 },
  { pin: "PB10", unit: TIM2, alternate: 1, channel: 3 },
  { pin: "PB14", unit: TIM12, alternate: 9, channel: 1 },
  { pin: "PB15", unit: TIM12, alternate: 9, channel: 2 },
  { pin: "PC6", unit: TIM8, alternate: 3, channel: 1 },
  { pin: "PC6", unit: TIM3, alternate: 2, channel: 1 },
  { pin: "PC7", unit: TIM8, alternate: 3, channel: 2 },
  { pin: "PC7", unit: TIM3, alternate: 2, channel: 2 },
  { pin: "PC8", unit: TIM8, alternate: 3, channel: 3 },
  { pin: "PC8", unit: TIM3, alternate: 2, channel: 3 },
  { pin: "PC9", unit: TIM8, alternate: 3, channel: 4 },
  { pin: "PC9", unit: TIM3, alternate: 2, channel: 4 },
];

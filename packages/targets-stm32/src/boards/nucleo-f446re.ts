// Generated from the board's description and its chip's tables. Do not edit.

import * as stm32 from "../f4.js";

export const CLOCKS: stm32.ClockPlan = {
  coreHz: 168000000,
  apbHz: 42000000,
  apbCode: 5,
  waitStates: 5,
  pllSettings: [0x7402a04, 0x7002a08],
  hasCrystal: false,
  voltage: 3,
  overDrive: false,
  hasRtcGate: false,
};

export const USART2: stm32.Unit = {
  name: "USART2",
  base: 0x40004400,
  interrupt: 38,
  clockRegister: 0x40023840,
  resetRegister: 0x40023820,
  clockMask: 0x20000,
  traits: 0,
};

export const TIM5: stm32.Unit = {
  name: "TIM5",
  base: 0x40000c00,
  interrupt: 50,
  clockRegister: 0x40023840,
  resetRegister: 0x40023820,
  clockMask: 0x8,
  traits: 1,
};

export const WIRING: stm32.Wiring = {
  console: USART2,
  tx: { name: "PA2", port: 0, line: 2, alternate: 7 },
  rx: { name: "PA3", port: 0, line: 3, alternate: 7 },
  timer: TIM5,
};

export const PERIPHERALS: readonly stm32.Peripheral[] = [
  "pinInterrupt", "serial", "i2c", "i2cSlave", "spi", "spiSlave", "analogIn", "pwm", "watchdog", "flash",
  "power", "crc", "ticker", "dma", "button", "qspi", "can", "analogOut", "rtc", "lowPowerTicker", "trace",
];

export const QUADSPI: stm32.Unit = {
  name: "QUADSPI",
  base: 0xa0001000,
  interrupt: 92,
  clockRegister: 0x40023838,
  resetRegister: 0x40023818,
  clockMask: 0x2,
  traits: 0,
};

export const QSPI_SCLK: stm32.RouteColumns = { pin: ["PB2"], unit: [QUADSPI], alternate: [9] };

export const QSPI_SSEL: stm32.RouteColumns = { pin: ["PB6"], unit: [QUADSPI], alternate: [10] };

export const QSPI_IO0: stm32.RouteColumns = { pin: ["PC9"], unit: [QUADSPI], alternate: [9] };

export const QSPI_IO1: stm32.RouteColumns = { pin: ["PC10"], unit: [QUADSPI], alternate: [9] };

export const QSPI_IO2: stm32.RouteColumns = { pin: [], unit: [], alternate: [] };

export const QSPI_IO3: stm32.RouteColumns = { pin: ["PA1"], unit: [QUADSPI], alternate: [9] };

export function qspiRoutes(): stm32.QspiRoutes {
  return {
    sclk: stm32.routesIn(QSPI_SCLK),
    ssel: stm32.routesIn(QSPI_SSEL),
    io0: stm32.routesIn(QSPI_IO0),
    io1: stm32.routesIn(QSPI_IO1),
    io2: stm32.routesIn(QSPI_IO2),
    io3: stm32.routesIn(QSPI_IO3),
  };
}

export const CAN1: stm32.Unit = {
  name: "CAN1",
  base: 0x40006400,
  interrupt: 19,
  clockRegister: 0x40023840,
  resetRegister: 0x40023820,
  clockMask: 0x2000000,
  traits: 0,
};

export const CAN_TX: stm32.RouteColumns = { pin: ["PA12", "PB9"], unit: [CAN1, CAN1], alternate: [9, 9] };

export const CAN_RX: stm32.RouteColumns = { pin: ["PA11", "PB8"], unit: [CAN1, CAN1], alternate: [9, 9] };

export function canRoutes(): stm32.CanRoutes {
  return { tx: stm32.routesIn(CAN_TX), rx: stm32.routesIn(CAN_RX) };
}

export const DAC1: stm32.Unit = {
  name: "DAC1",
  base: 0x40007400,
  interrupt: 54,
  clockRegister: 0x40023840,
  resetRegister: 0x40023820,
  clockMask: 0x20000000,
  traits: 0,
};

export const ANALOGOUT_FIRST: stm32.RouteColumns = { pin: ["PA4"], unit: [DAC1], alternate: [0] };

export const ANALOGOUT_SECOND: stm32.RouteColumns = { pin: ["PA5"], unit: [DAC1], alternate: [0] };

export function analogOutRoutes(): stm32.AnalogOutRoutes {
  return { first: stm32.routesIn(ANALOGOUT_FIRST), second: stm32.routesIn(ANALOGOUT_SECOND) };
}

export const PINOUT: stm32.Pinout = {
  lines: [0xffff, 0xf7ff, 0xffff, 0x4, 0x0, 0x0, 0x0, 0x3],
  summary: "PA0 to PB10, PB12 to PC15, PD2, PH0, PH1, A0 to A5 and D0 to D15",
  aliases: [
    { name: "A0", pin: "PA0" }, { name: "A1", pin: "PA1" }, { name: "A2", pin: "PA4" },
    { name: "A3", pin: "PB0" }, { name: "A4", pin: "PC1" }, { name: "A5", pin: "PC0" },
    { name: "D0", pin: "PA3" }, { name: "D1", pin: "PA2" }, { name: "D2", pin: "PA10" },
    { name: "D3", pin: "PB3" }, { name: "D4", pin: "PB5" }, { name: "D5", pin: "PB4" },
    { name: "D6", pin: "PB10" }, { name: "D7", pin: "PA8" }, { name: "D8", pin: "PA9" },
    { name: "D9", pin: "PC7" }, { name: "D10", pin: "PB6" }, { name: "D11", pin: "PA7" },
    { name: "D12", pin: "PA6" }, { name: "D13", pin: "PA5" }, { name: "D14", pin: "PB9" },
    { name: "D15", pin: "PB8" },
  ],
};

export const UART4: stm32.Unit = {
  name: "UART4",
  base: 0x40004c00,
  interrupt: 52,
  clockRegister: 0x40023840,
  resetRegister: 0x40023820,
  clockMask: 0x80000,
  traits: 0,
};

export const USART1: stm32.Unit = {
  name: "USART1",
  base: 0x40011000,
  interrupt: 37,
  clockRegister: 0x40023844,
  resetRegister: 0x40023824,
  clockMask: 0x10,
  traits: 0,
};

export const USART3: stm32.Unit = {
  name: "USART3",
  base: 0x40004800,
  interrupt: 39,
  clockRegister: 0x40023840,
  resetRegister: 0x40023820,
  clockMask: 0x40000,
  traits: 0,
};

export const USART6: stm32.Unit = {
  name: "USART6",
  base: 0x40011400,
  interrupt: 71,
  clockRegister: 0x40023844,
  resetRegister: 0x40023824,
  clockMask: 0x20,
  traits: 0,
};

export const UART5: stm32.Unit = {
  name: "UART5",
  base: 0x40005000,
  interrupt: 53,
  clockRegister: 0x40023840,
  resetRegister: 0x40023820,
  clockMask: 0x100000,
  traits: 0,
};

export const SERIAL_TX: stm32.RouteColumns = {
  pin: ["PA0", "PA2", "PA9", "PB6", "PB10", "PC6", "PC10", "PC10", "PC12"],
  unit: [UART4, USART2, USART1, USART1, USART3, USART6, USART3, UART4, UART5],
  alternate: [8, 7, 7, 7, 7, 8, 7, 8, 8],
};

export const SERIAL_RX: stm32.RouteColumns = {
  pin: ["PA1", "PA3", "PA10", "PB7", "PC5", "PC7", "PC11", "PC11", "PD2"],
  unit: [UART4, USART2, USART1, USART1, USART3, USART6, USART3, UART4, UART5],
  alternate: [8, 7, 7, 7, 7, 8, 7, 8, 8],
};

export const SERIAL_RTS: stm32.RouteColumns = {
  pin: ["PA1", "PA12", "PA15", "PB14", "PC8"],
  unit: [USART2, USART1, UART4, USART3, UART5],
  alternate: [7, 7, 8, 7, 7],
};

export const SERIAL_CTS: stm32.RouteColumns = {
  pin: ["PA0", "PA11", "PB0", "PB13", "PC9"],
  unit: [USART2, USART1, UART4, USART3, UART5],
  alternate: [7, 7, 8, 7, 7],
};

export function serialRoutes(): stm32.SerialRoutes {
  return {
    tx: stm32.routesIn(SERIAL_TX),
    rx: stm32.routesIn(SERIAL_RX),
    rts: stm32.routesIn(SERIAL_RTS),
    cts: stm32.routesIn(SERIAL_CTS),
  };
}

export const I2C3: stm32.Unit = {
  name: "I2C3",
  base: 0x40005c00,
  interrupt: 72,
  clockRegister: 0x40023840,
  resetRegister: 0x40023820,
  clockMask: 0x800000,
  traits: 0,
};

export const I2C1: stm32.Unit = {
  name: "I2C1",
  base: 0x40005400,
  interrupt: 31,
  clockRegister: 0x40023840,
  resetRegister: 0x40023820,
  clockMask: 0x200000,
  traits: 0,
};

export const I2C2: stm32.Unit = {
  name: "I2C2",
  base: 0x40005800,
  interrupt: 33,
  clockRegister: 0x40023840,
  resetRegister: 0x40023820,
  clockMask: 0x400000,
  traits: 0,
};

export const I2C_SCL: stm32.RouteColumns = { pin: ["PA8", "PB6", "PB8", "PB10"], unit: [I2C3, I2C1, I2C1, I2C2], alternate: [4, 4, 4, 4] };

export const I2C_SDA: stm32.RouteColumns = {
  pin: ["PB3", "PB4", "PB7", "PB9", "PC9", "PC12"],
  unit: [I2C2, I2C3, I2C1, I2C1, I2C3, I2C2],
  alternate: [4, 4, 4, 4, 4, 4],
};

export function i2cRoutes(): stm32.I2cRoutes {
  return { scl: stm32.routesIn(I2C_SCL), sda: stm32.routesIn(I2C_SDA) };
}

export const SPI1: stm32.Unit = {
  name: "SPI1",
  base: 0x40013000,
  interrupt: 35,
  clockRegister: 0x40023844,
  resetRegister: 0x40023824,
  clockMask: 0x1000,
  traits: 0,
};

export const SPI2: stm32.Unit = {
  name: "SPI2",
  base: 0x40003800,
  interrupt: 36,
  clockRegister: 0x40023840,
  resetRegister: 0x40023820,
  clockMask: 0x4000,
  traits: 0,
};

export const SPI3: stm32.Unit = {
  name: "SPI3",
  base: 0x40003c00,
  interrupt: 51,
  clockRegister: 0x40023840,
  resetRegister: 0x40023820,
  clockMask: 0x8000,
  traits: 0,
};

export const SPI_SCLK: stm32.RouteColumns = {
  pin: ["PA5", "PA9", "PB3", "PB3", "PB10", "PB13", "PC7", "PC10"],
  unit: [SPI1, SPI2, SPI1, SPI3, SPI2, SPI2, SPI2, SPI3],
  alternate: [5, 5, 5, 6, 5, 5, 5, 6],
};

export const SPI_MOSI: stm32.RouteColumns = {
  pin: ["PA7", "PB0", "PB2", "PB5", "PB5", "PB15", "PC1", "PC1", "PC3", "PC12"],
  unit: [SPI1, SPI3, SPI3, SPI1, SPI3, SPI2, SPI2, SPI3, SPI2, SPI3],
  alternate: [5, 7, 7, 5, 6, 5, 7, 5, 5, 6],
};

export const SPI_MISO: stm32.RouteColumns = {
  pin: ["PA6", "PB4", "PB4", "PB14", "PC2", "PC11"],
  unit: [SPI1, SPI1, SPI3, SPI2, SPI2, SPI3],
  alternate: [5, 5, 6, 5, 5, 6],
};

export const SPI_SSEL: stm32.RouteColumns = {
  pin: ["PA4", "PA4", "PA15", "PA15", "PB4", "PB9", "PB12"],
  unit: [SPI1, SPI3, SPI1, SPI3, SPI2, SPI2, SPI2],
  alternate: [5, 6, 5, 6, 7, 5, 5],
};

export function spiRoutes(): stm32.SpiRoutes {
  return {
    sclk: stm32.routesIn(SPI_SCLK),
    mosi: stm32.routesIn(SPI_MOSI),
    miso: stm32.routesIn(SPI_MISO),
    ssel: stm32.routesIn(SPI_SSEL),
  };
}

export const TIM2: stm32.Unit = {
  name: "TIM2",
  base: 0x40000000,
  interrupt: 28,
  clockRegister: 0x40023840,
  resetRegister: 0x40023820,
  clockMask: 0x1,
  traits: 1,
};

export const TIM3: stm32.Unit = {
  name: "TIM3",
  base: 0x40000400,
  interrupt: 29,
  clockRegister: 0x40023840,
  resetRegister: 0x40023820,
  clockMask: 0x2,
  traits: 0,
};

export const TIM1: stm32.Unit = {
  name: "TIM1",
  base: 0x40010000,
  interrupt: 27,
  clockRegister: 0x40023844,
  resetRegister: 0x40023824,
  clockMask: 0x1,
  traits: 2,
};

export const TIM4: stm32.Unit = {
  name: "TIM4",
  base: 0x40000800,
  interrupt: 30,
  clockRegister: 0x40023840,
  resetRegister: 0x40023820,
  clockMask: 0x4,
  traits: 0,
};

export const TIM12: stm32.Unit = {
  name: "TIM12",
  base: 0x40001800,
  interrupt: 43,
  clockRegister: 0x40023840,
  resetRegister: 0x40023820,
  clockMask: 0x40,
  traits: 0,
};

export const TIM8: stm32.Unit = {
  name: "TIM8",
  base: 0x40010400,
  interrupt: 46,
  clockRegister: 0x40023844,
  resetRegister: 0x40023824,
  clockMask: 0x2,
  traits: 2,
};

export const PWM: stm32.PwmColumns = {
  pin: [
    "PA0", "PA1", "PA2", "PA3", "PA5", "PA6", "PA7", "PA8", "PA9", "PA10", "PA11", "PA15", "PB0", "PB1",
    "PB2", "PB3", "PB4", "PB5", "PB6", "PB7", "PB8", "PB8", "PB9", "PB9", "PB10", "PB14", "PB15", "PC6",
    "PC6", "PC7", "PC7", "PC8", "PC8", "PC9", "PC9",
  ],
  unit: [
    TIM2, TIM2, TIM2, TIM2, TIM2, TIM3, TIM3, TIM1, TIM1, TIM1, TIM1, TIM2, TIM3, TIM3, TIM2, TIM2, TIM3,
    TIM3, TIM4, TIM4, TIM4, TIM2, TIM4, TIM2, TIM2, TIM12, TIM12, TIM8, TIM3, TIM8, TIM3, TIM8, TIM3, TIM8,
    TIM3,
  ],
  alternate: [1, 1, 1, 1, 1, 2, 2, 1, 1, 1, 1, 1, 2, 2, 1, 1, 2, 2, 2, 2, 2, 1, 2, 1, 1, 9, 9, 3, 2, 3, 2, 3, 2, 3, 2],
  channel: [1, 2, 3, 4, 1, 1, 2, 1, 2, 3, 4, 1, 3, 4, 4, 2, 1, 2, 1, 2, 3, 1, 4, 2, 3, 1, 2, 1, 1, 2, 2, 3, 3, 4, 4],
};

export function pwmRoutes(): stm32.PwmRoute[] {
  return stm32.pwmRoutesIn(PWM);
}

export const ANALOG_PINS: readonly string[] = [
  "PA0", "PA1", "PA2", "PA3", "PA4", "PA5", "PA6", "PA7", "PB0", "PB1", "PC0", "PC1", "PC2", "PC3", "PC4",
  "PC5",
];

export const ADC1: stm32.Unit = {
  name: "ADC1",
  base: 0x40012000,
  interrupt: 18,
  clockRegister: 0x40023844,
  resetRegister: 0,
  clockMask: 0x100,
  traits: 0,
};

export const CRC: stm32.Unit = {
  name: "CRC",
  base: 0x40023000,
  interrupt: -1,
  clockRegister: 0x40023830,
  resetRegister: 0x40023810,
  clockMask: 0x1000,
  traits: 0,
};

export const TIM9: stm32.Unit = {
  name: "TIM9",
  base: 0x40014000,
  interrupt: 24,
  clockRegister: 0x40023844,
  resetRegister: 0x40023824,
  clockMask: 0x10000,
  traits: 0,
};

export const SAMPLER_REQUESTS: stm32.DmaColumns = { request: ["ADC2", "ADC2"], controller: [2, 2], stream: [2, 3], channel: [1, 1] };

export function samplerRequests(): stm32.DmaRoute[] {
  return stm32.dmaRoutesIn(SAMPLER_REQUESTS);
}

export const ADC2: stm32.Unit = {
  name: "ADC2",
  base: 0x40012100,
  interrupt: 18,
  clockRegister: 0x40023844,
  resetRegister: 0,
  clockMask: 0x200,
  traits: 0,
};

export function sampling(): stm32.Sampling {
  return {
    converter: ADC2,
    triggers: [{ timer: TIM8, code: 14 }, { timer: TIM2, code: 6 }, { timer: TIM3, code: 8 }],
    requests: samplerRequests(),
  };
}

export const SERIAL_REQUESTS: stm32.DmaColumns = {
  request: [
    "USART1_RX", "USART1_RX", "USART1_TX", "USART2_RX", "USART2_TX", "USART3_RX", "USART3_TX", "USART3_TX",
    "UART4_RX", "UART4_TX", "UART5_RX", "UART5_TX", "USART6_RX", "USART6_RX", "USART6_TX", "USART6_TX",
  ],
  controller: [2, 2, 2, 1, 1, 1, 1, 1, 1, 1, 1, 1, 2, 2, 2, 2],
  stream: [5, 2, 7, 5, 6, 1, 3, 4, 2, 4, 0, 7, 1, 2, 6, 7],
  channel: [4, 4, 4, 4, 4, 4, 4, 7, 4, 4, 4, 4, 5, 5, 5, 5],
};

export function serialRequests(): stm32.DmaRoute[] {
  return stm32.dmaRoutesIn(SERIAL_REQUESTS);
}

export const SPI_REQUESTS: stm32.DmaColumns = {
  request: [
    "SPI1_RX", "SPI1_RX", "SPI1_TX", "SPI1_TX", "SPI2_RX", "SPI2_TX", "SPI3_RX", "SPI3_RX", "SPI3_TX",
    "SPI3_TX",
  ],
  controller: [2, 2, 2, 2, 1, 1, 1, 1, 1, 1],
  stream: [0, 2, 3, 5, 3, 4, 0, 2, 7, 5],
  channel: [3, 3, 3, 3, 0, 0, 0, 0, 0, 0],
};

export function spiRequests(): stm32.DmaRoute[] {
  return stm32.dmaRoutesIn(SPI_REQUESTS);
}

export const OTHER_REQUESTS: stm32.DmaColumns = {
  request: [
    "memory", "memory", "memory", "memory", "memory", "memory", "memory", "memory", "ADC1", "ADC1", "ADC3",
    "ADC3", "DAC1_CH1", "DAC1_CH2", "I2C1_RX", "I2C1_RX", "I2C1_TX", "I2C1_TX", "I2C2_RX", "I2C2_RX",
    "I2C2_TX", "I2C3_RX", "I2C3_RX", "I2C3_TX", "TIM1_UP", "TIM2_UP", "TIM2_UP", "TIM3_UP", "TIM4_UP",
    "TIM6_UP", "TIM7_UP", "TIM7_UP", "TIM8_UP",
  ],
  controller: [2, 2, 2, 2, 2, 2, 2, 2, 2, 2, 2, 2, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 2, 1, 1, 1, 1, 1, 1, 1, 2],
  stream: [4, 6, 1, 7, 2, 5, 3, 0, 4, 0, 1, 0, 5, 6, 5, 0, 6, 7, 2, 3, 7, 1, 2, 4, 5, 1, 7, 2, 6, 1, 2, 4, 1],
  channel: [0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 2, 2, 7, 7, 1, 1, 1, 1, 7, 7, 7, 1, 3, 3, 6, 3, 3, 5, 2, 7, 1, 1, 7],
};

export function otherRequests(): stm32.DmaRoute[] {
  return stm32.dmaRoutesIn(OTHER_REQUESTS);
}

export class NucleoBoard extends stm32.Stm32f4Board {
  readonly name = "nucleo-f446re";

  constructor(bus: stm32.Bus, processor: stm32.Processor) {
    super(bus, processor, CLOCKS, WIRING, true);
  }

  override has(peripheral: stm32.Peripheral): boolean {
    return PERIPHERALS.includes(peripheral);
  }

  override get led(): stm32.LedWiring {
    return { pin: this.pinAt(0, 5) };
  }

  override get button(): stm32.ButtonWiring {
    return { pin: "PC13", activeLow: true, pull: "none" };
  }

  override trace(): stm32.TracePort {
    return this.openTrace();
  }

  override qspi(pins: stm32.QspiPins): stm32.QspiPort {
    return this.openQspi(pins, qspiRoutes());
  }

  override can(pins: stm32.CanPins): stm32.CanPort {
    return this.openCan(pins, canRoutes());
  }

  override analogOut(pin: string): stm32.AnalogOutPort {
    return this.openAnalogOut(pin, analogOutRoutes());
  }

  protected get chipName(): string {
    return "STM32F446";
  }

  protected get flashSize(): number {
    return 0x80000;
  }

  protected get pinout(): stm32.Pinout {
    return PINOUT;
  }

  protected get serialRoutes(): stm32.SerialRoutes {
    return serialRoutes();
  }

  protected get i2cRoutes(): stm32.I2cRoutes {
    return i2cRoutes();
  }

  protected get spiRoutes(): stm32.SpiRoutes {
    return spiRoutes();
  }

  protected get pwmRoutes(): readonly stm32.PwmRoute[] {
    return pwmRoutes();
  }

  protected get analogPins(): readonly string[] {
    return ANALOG_PINS;
  }

  protected get converterUnit(): stm32.Unit {
    return ADC1;
  }

  protected get crcUnit(): stm32.Unit {
    return CRC;
  }

  protected get spareTimer(): stm32.Unit {
    return TIM9;
  }

  protected get sampling(): stm32.Sampling {
    return sampling();
  }

  protected get serialRequests(): readonly stm32.DmaRoute[] {
    return serialRequests();
  }

  protected get spiRequests(): readonly stm32.DmaRoute[] {
    return spiRequests();
  }

  protected get otherRequests(): readonly stm32.DmaRoute[] {
    return otherRequests();
  }
}

/** Starts the clocks and the console. */
export function createBoard(bus: stm32.Bus, processor: stm32.Processor): stm32.Board {
  return new NucleoBoard(bus, processor);
}

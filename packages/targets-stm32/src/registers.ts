// Names follow ST's SVD. A table named after a peripheral holds offsets, and one named after a register holds
// field masks.

export const BASE = {
  TIM1: 0x4001_0000,
  TIM2: 0x4000_0000,
  TIM3: 0x4000_0400,
  TIM4: 0x4000_0800,
  TIM5: 0x4000_0c00,
  TIM8: 0x4001_0400,
  TIM9: 0x4001_4000,
  TIM12: 0x4000_1800,
  USART1: 0x4001_1000,
  USART2: 0x4000_4400,
  USART3: 0x4000_4800,
  UART4: 0x4000_4c00,
  UART5: 0x4000_5000,
  USART6: 0x4001_1400,
  SPI1: 0x4001_3000,
  SPI2: 0x4000_3800,
  SPI3: 0x4000_3c00,
  I2C1: 0x4000_5400,
  I2C2: 0x4000_5800,
  I2C3: 0x4000_5c00,
  QUADSPI: 0xa000_1000,
  ADC1: 0x4001_2000,
  ADC2: 0x4001_2100,
  DMA1: 0x4002_6000,
  DMA2: 0x4002_6400,
  C_ADC: 0x4001_2300,
  GPIOA: 0x4002_0000,
  RCC: 0x4002_3800,
  PWR: 0x4000_7000,
  FLASH: 0x4002_3c00,
  EXTI: 0x4001_3c00,
  SYSCFG: 0x4001_3800,
  RTC: 0x4000_2800,
  IWDG: 0x4000_3000,
  CRC: 0x4002_3000,
  DBG: 0xe004_2000,
} as const;
export const IRQ = {
  RTC_WKUP: 3,
  RCC: 5,
  EXTI0: 6,
  EXTI9_5: 23,
  EXTI15_10: 40,
  RTC_Alarm: 41,
  TIM1_BRK_TIM9: 24,
  TIM1_CC: 27,
  TIM2: 28,
  TIM3: 29,
  TIM4: 30,
  TIM5: 50,
  TIM8_CC: 46,
  TIM8_BRK_TIM12: 43,
  USART1: 37,
  USART2: 38,
  USART3: 39,
  UART4: 52,
  UART5: 53,
  USART6: 71,
  SPI1: 35,
  SPI2: 36,
  SPI3: 51,
  I2C1_EV: 31,
  I2C2_EV: 33,
  I2C3_EV: 72,
  QuadSPI: 92,
  ADC: 18,
  DMA1_Stream0: 11,
  DMA1_Stream7: 47,
  DMA2_Stream0: 56,
  DMA2_Stream5: 68,
} as const;

export const RCC = {
  CR: 0x00,
  PLLCFGR: 0x04,
  CFGR: 0x08,
  CIR: 0x0c,
  AHB1RSTR: 0x10,
  AHB2RSTR: 0x14,
  AHB3RSTR: 0x18,
  APB1RSTR: 0x20,
  APB2RSTR: 0x24,
  AHB1ENR: 0x30,
  AHB2ENR: 0x34,
  AHB3ENR: 0x38,
  APB1ENR: 0x40,
  APB2ENR: 0x44,
  BDCR: 0x70,
  CSR: 0x74,
} as const;
export const RCC_CR = {
  HSION: 1 << 0,
  HSIRDY: 1 << 1,
  HSEON: 1 << 16,
  HSERDY: 1 << 17,
  HSEBYP: 1 << 18,
  CSSON: 1 << 19,
  PLLON: 1 << 24,
  PLLRDY: 1 << 25,
} as const;
export const RCC_PLLCFGR = {
  PLLM: 0x3f << 0,
  PLLN: 0x1ff << 6,
  PLLP: 3 << 16,
  PLLSRC: 1 << 22,
  PLLQ: 0xf << 24,
} as const;
export const RCC_CFGR = { SW: 3 << 0, SWS: 3 << 2, PPRE1: 7 << 10, PPRE2: 7 << 13 } as const;
export const RCC_CIR = { LSERDYF: 1 << 1, LSERDYIE: 1 << 9, LSERDYC: 1 << 17 } as const;
export const RCC_AHB1ENR = { GPIOAEN: 1 << 0, CRCEN: 1 << 12, DMA1EN: 1 << 21, DMA2EN: 1 << 22 } as const;
export const RCC_AHB3ENR = { QSPIEN: 1 << 1 } as const;
export const RCC_APB1ENR = {
  TIM2EN: 1 << 0,
  TIM3EN: 1 << 1,
  TIM4EN: 1 << 2,
  TIM5EN: 1 << 3,
  TIM12EN: 1 << 6,
  SPI2EN: 1 << 14,
  SPI3EN: 1 << 15,
  USART2EN: 1 << 17,
  USART3EN: 1 << 18,
  UART4EN: 1 << 19,
  UART5EN: 1 << 20,
  I2C1EN: 1 << 21,
  I2C2EN: 1 << 22,
  I2C3EN: 1 << 23,
  PWREN: 1 << 28,
} as const;
export const RCC_APB2ENR = {
  TIM1EN: 1 << 0,
  TIM8EN: 1 << 1,
  USART1EN: 1 << 4,
  USART6EN: 1 << 5,
  ADC1EN: 1 << 8,
  ADC2EN: 1 << 9,
  SPI1EN: 1 << 12,
  SYSCFGEN: 1 << 14,
  TIM9EN: 1 << 16,
} as const;
export const RCC_BDCR = {
  LSEON: 1 << 0,
  LSERDY: 1 << 1,
  RTCSEL: 3 << 8,
  RTCEN: 1 << 15,
  BDRST: 1 << 16,
} as const;
export const RCC_CSR = {
  RMVF: 1 << 24,
  BORRSTF: 1 << 25,
  PADRSTF: 1 << 26,
  PORRSTF: 1 << 27,
  SFTRSTF: 1 << 28,
  WDGRSTF: 1 << 29,
  WWDGRSTF: 1 << 30,
  LPWRRSTF: 2 ** 31,
} as const;

export const PWR = { CR: 0x00, CSR: 0x04 } as const;
export const PWR_CR = {
  LPDS: 1 << 0,
  PDDS: 1 << 1,
  CSBF: 1 << 3,
  DBP: 1 << 8,
  FPDS: 1 << 9,
  VOS: 3 << 14,
  ODEN: 1 << 16,
  ODSWEN: 1 << 17,
} as const;
export const PWR_CSR = { SBF: 1 << 1, VOSRDY: 1 << 14, ODRDY: 1 << 16, ODSWRDY: 1 << 17 } as const;

export const FLASH = { ACR: 0x00, KEYR: 0x04, SR: 0x0c, CR: 0x10 } as const;
export const FLASH_ACR = {
  LATENCY: 7 << 0,
  PRFTEN: 1 << 8,
  ICEN: 1 << 9,
  DCEN: 1 << 10,
  ICRST: 1 << 11,
  DCRST: 1 << 12,
} as const;
export const FLASH_SR = {
  OPERR: 1 << 1,
  WRPERR: 1 << 4,
  PGAERR: 1 << 5,
  PGPERR: 1 << 6,
  PGSERR: 1 << 7,
  BSY: 1 << 16,
} as const;
export const FLASH_CR = {
  PG: 1 << 0,
  SER: 1 << 1,
  SNB: 0xf << 3,
  PSIZE: 3 << 8,
  STRT: 1 << 16,
  LOCK: 0x8000_0000,
} as const;

/** The distance from one GPIO port to the next. */
export const GPIO_STRIDE = 0x400;
export const GPIO = {
  MODER: 0x00,
  OTYPER: 0x04,
  OSPEEDR: 0x08,
  PUPDR: 0x0c,
  IDR: 0x10,
  ODR: 0x14,
  BSRR: 0x18,
  AFRL: 0x20,
  AFRH: 0x24,
} as const;

export const SYSCFG = { EXTICR1: 0x08 } as const;

export const EXTI = { IMR: 0x00, RTSR: 0x08, FTSR: 0x0c, PR: 0x14 } as const;

export const TIM = {
  CR1: 0x00,
  CR2: 0x04,
  DIER: 0x0c,
  SR: 0x10,
  EGR: 0x14,
  CCMR1: 0x18,
  CCMR2: 0x1c,
  CCER: 0x20,
  CNT: 0x24,
  PSC: 0x28,
  ARR: 0x2c,
  CCR1: 0x34,
  BDTR: 0x44,
} as const;
export const TIM_CR1 = { CEN: 1 << 0, UDIS: 1 << 1, ARPE: 1 << 7 } as const;
export const TIM_CR2 = { MMS: 7 << 4 } as const;
export const TIM_DIER = { CC1IE: 1 << 1, UDE: 1 << 8 } as const;
export const TIM_SR = { CC1IF: 1 << 1 } as const;
export const TIM_EGR = { UG: 1 << 0 } as const;
export const TIM_CCMR1 = { OC1PE: 1 << 3, OC1M: 7 << 4 } as const;
export const TIM_CCER = { CC1E: 1 << 0 } as const;
export const TIM_BDTR = { MOE: 1 << 15 } as const;

export const USART = { SR: 0x00, DR: 0x04, BRR: 0x08, CR1: 0x0c, CR2: 0x10, CR3: 0x14 } as const;
export const USART_SR = {
  PE: 1 << 0,
  FE: 1 << 1,
  NF: 1 << 2,
  ORE: 1 << 3,
  IDLE: 1 << 4,
  RXNE: 1 << 5,
  TC: 1 << 6,
  TXE: 1 << 7,
} as const;
export const USART_CR1 = {
  RE: 1 << 2,
  TE: 1 << 3,
  IDLEIE: 1 << 4,
  RXNEIE: 1 << 5,
  TXEIE: 1 << 7,
  PEIE: 1 << 8,
  PS: 1 << 9,
  PCE: 1 << 10,
  M: 1 << 12,
  UE: 1 << 13,
} as const;
export const USART_CR2 = { STOP: 3 << 12 } as const;
export const USART_CR3 = { EIE: 1 << 0, DMAR: 1 << 6, DMAT: 1 << 7, RTSE: 1 << 8, CTSE: 1 << 9 } as const;

export const SPI = { CR1: 0x00, CR2: 0x04, SR: 0x08, DR: 0x0c } as const;
export const SPI_CR1 = {
  CPHA: 1 << 0,
  CPOL: 1 << 1,
  MSTR: 1 << 2,
  BR: 7 << 3,
  SPE: 1 << 6,
  LSBFIRST: 1 << 7,
  SSI: 1 << 8,
  SSM: 1 << 9,
  DFF: 1 << 11,
  BIDIOE: 1 << 14,
  BIDIMODE: 1 << 15,
} as const;
export const SPI_CR2 = {
  RXDMAEN: 1 << 0,
  TXDMAEN: 1 << 1,
  ERRIE: 1 << 5,
  RXNEIE: 1 << 6,
  TXEIE: 1 << 7,
} as const;
export const SPI_SR = { RXNE: 1 << 0, TXE: 1 << 1, OVR: 1 << 6, BSY: 1 << 7 } as const;

export const I2C = {
  CR1: 0x00,
  CR2: 0x04,
  OAR1: 0x08,
  DR: 0x10,
  SR1: 0x14,
  SR2: 0x18,
  CCR: 0x1c,
  TRISE: 0x20,
} as const;
export const I2C_CR1 = {
  PE: 1 << 0,
  ENGC: 1 << 6,
  START: 1 << 8,
  STOP: 1 << 9,
  ACK: 1 << 10,
  POS: 1 << 11,
} as const;
export const I2C_CR2 = { FREQ: 0x3f << 0, ITERREN: 1 << 8, ITEVTEN: 1 << 9, ITBUFEN: 1 << 10 } as const;
export const I2C_SR1 = {
  SB: 1 << 0,
  ADDR: 1 << 1,
  BTF: 1 << 2,
  STOPF: 1 << 4,
  RxNE: 1 << 6,
  TxE: 1 << 7,
  BERR: 1 << 8,
  ARLO: 1 << 9,
  AF: 1 << 10,
} as const;
export const I2C_SR2 = { TRA: 1 << 2, GENCALL: 1 << 4 } as const;
export const I2C_CCR = { CCR: 0xfff << 0, F_S: 1 << 15 } as const;

export const QUADSPI = {
  CR: 0x00,
  DCR: 0x04,
  SR: 0x08,
  FCR: 0x0c,
  DLR: 0x10,
  CCR: 0x14,
  AR: 0x18,
  ABR: 0x1c,
  DR: 0x20,
} as const;
export const QUADSPI_CR = { EN: 1 << 0, ABORT: 1 << 1, PRESCALER: 0xff00_0000 } as const;
export const QUADSPI_DCR = { CKMODE: 1 << 0, CSHT: 7 << 8, FSIZE: 0x1f << 16 } as const;
export const QUADSPI_SR = { TEF: 1 << 0, TCF: 1 << 1, FTF: 1 << 2, BUSY: 1 << 5 } as const;
export const QUADSPI_FCR = { CTEF: 1 << 0, CTCF: 1 << 1 } as const;
export const QUADSPI_CCR = {
  INSTRUCTION: 0xff << 0,
  IMODE: 3 << 8,
  ADMODE: 3 << 10,
  ADSIZE: 3 << 12,
  ABMODE: 3 << 14,
  ABSIZE: 3 << 16,
  DCYC: 0x1f << 18,
  DMODE: 3 << 24,
  FMODE: 3 << 26,
} as const;

export const ADC = {
  SR: 0x00,
  CR1: 0x04,
  CR2: 0x08,
  SMPR1: 0x0c,
  SMPR2: 0x10,
  SQR3: 0x34,
  JSQR: 0x38,
  JDR1: 0x3c,
  DR: 0x4c,
} as const;
export const ADC_SR = { EOC: 1 << 1, JEOC: 1 << 2, OVR: 1 << 5 } as const;
export const ADC_CR1 = { OVRIE: 1 << 26 } as const;
export const ADC_CR2 = {
  ADON: 1 << 0,
  DMA: 1 << 8,
  DDS: 1 << 9,
  ALIGN: 1 << 11,
  JSWSTART: 1 << 22,
  EXTSEL: 0xf << 24,
  EXTEN: 3 << 28,
  SWSTART: 1 << 30,
} as const;
export const ADC_SQR3 = { SQ1: 0x1f << 0 } as const;
export const ADC_JSQR = { JSQ4: 0x1f << 15 } as const;

// What the three converters share, at `BASE.C_ADC`.
export const COMMON = { CCR: 0x04 } as const;
export const COMMON_CCR = { ADCPRE: 3 << 16 } as const;

// Those of stream 0 stand for every stream's.
export const DMA = {
  LISR: 0x00,
  HISR: 0x04,
  LIFCR: 0x08,
  HIFCR: 0x0c,
  S0CR: 0x10,
  S0NDTR: 0x14,
  S0PAR: 0x18,
  S0M0AR: 0x1c,
  S0FCR: 0x24,
} as const;
export const DMA_LISR = {
  FEIF0: 1 << 0,
  DMEIF0: 1 << 2,
  TEIF0: 1 << 3,
  HTIF0: 1 << 4,
  TCIF0: 1 << 5,
} as const;
export const DMA_S0CR = {
  EN: 1 << 0,
  TEIE: 1 << 2,
  HTIE: 1 << 3,
  TCIE: 1 << 4,
  DIR: 3 << 6,
  CIRC: 1 << 8,
  PINC: 1 << 9,
  MINC: 1 << 10,
  PSIZE: 3 << 11,
  MSIZE: 3 << 13,
  PL: 3 << 16,
  CHSEL: 7 << 25,
} as const;
export const DMA_S0FCR = { FTH: 3 << 0, DMDIS: 1 << 2, FS: 7 << 3 } as const;

export const RTC = {
  TR: 0x00,
  DR: 0x04,
  CR: 0x08,
  ISR: 0x0c,
  PRER: 0x10,
  WUTR: 0x14,
  ALRMAR: 0x1c,
  WPR: 0x24,
  SSR: 0x28,
  ALRMASSR: 0x44,
  BKP0R: 0x50,
} as const;
export const RTC_TR = {
  SU: 0xf << 0,
  ST: 7 << 4,
  MNU: 0xf << 8,
  MNT: 7 << 12,
  HU: 0xf << 16,
  HT: 3 << 20,
} as const;
export const RTC_DR = {
  DU: 0xf << 0,
  DT: 3 << 4,
  MU: 0xf << 8,
  MT: 1 << 12,
  WDU: 7 << 13,
  YU: 0xf << 16,
  YT: 0xf << 20,
} as const;
export const RTC_CR = {
  WCKSEL: 7 << 0,
  BYPSHAD: 1 << 5,
  ALRAE: 1 << 8,
  WUTE: 1 << 10,
  ALRAIE: 1 << 12,
  WUTIE: 1 << 14,
} as const;
export const RTC_ISR = {
  ALRAWF: 1 << 0,
  WUTWF: 1 << 2,
  RSF: 1 << 5,
  INITF: 1 << 6,
  INIT: 1 << 7,
  ALRAF: 1 << 8,
  WUTF: 1 << 10,
} as const;
export const RTC_PRER = { PREDIV_S: 0x7fff << 0, PREDIV_A: 0x7f << 16 } as const;
export const RTC_ALRMAR = { MSK3: 1 << 23, MSK4: 0x8000_0000 } as const;
export const RTC_ALRMASSR = { SS: 0x7fff << 0, MASKSS: 0xf << 24 } as const;

export const IWDG = { KR: 0x00, PR: 0x04, RLR: 0x08, SR: 0x0c } as const;
export const IWDG_SR = { PVU: 1 << 0, RVU: 1 << 1 } as const;

export const CRC = { DR: 0x00, CR: 0x08 } as const;
export const CRC_CR = { CR: 1 << 0 } as const;

export const DBG = { CR: 0x04 } as const;
export const DBG_CR = { TRACE_IOEN: 1 << 5 } as const;

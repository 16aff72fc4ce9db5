// What only the L4 has. Names follow ST's SVD, as in ../../registers.ts.

export const BASE = {
  GPIOA: 0x4800_0000,
  RCC: 0x4002_1000,
  FLASH: 0x4002_2000,
  EXTI: 0x4001_0400,
  SYSCFG: 0x4001_0000,
  ADC_Common: 0x5004_0300,
  TAMP: 0x4000_3400,
} as const;
export const IRQ = { RTC_WKUP: 3, RCC: 5, RTC_ALARM: 41 } as const;

export const RCC = {
  CR: 0x00,
  CFGR: 0x08,
  PLLCFGR: 0x0c,
  CIER: 0x18,
  CICR: 0x20,
  AHB1RSTR: 0x28,
  AHB2RSTR: 0x2c,
  AHB3RSTR: 0x30,
  APB1RSTR1: 0x38,
  APB1RSTR2: 0x3c,
  APB2RSTR: 0x40,
  AHB1ENR: 0x48,
  AHB2ENR: 0x4c,
  AHB3ENR: 0x50,
  APB1ENR1: 0x58,
  APB1ENR2: 0x5c,
  APB2ENR: 0x60,
  CCIPR: 0x88,
  BDCR: 0x90,
  CSR: 0x94,
} as const;
export const RCC_CR = { MSION: 1 << 0, MSIRDY: 1 << 1, HSION: 1 << 8, HSIRDY: 1 << 10 } as const;
export const RCC_CFGR = {
  SW: 3 << 0,
  SWS: 3 << 2,
  HPRE: 0xf << 4,
  PPRE1: 7 << 8,
  PPRE2: 7 << 11,
  STOPWUCK: 1 << 15,
} as const;
export const RCC_PLLCFGR = {
  PLLSRC: 3 << 0,
  PLLM: 7 << 4,
  PLLN: 0x7f << 8,
  PLLQEN: 1 << 20,
  PLLQ: 3 << 21,
  PLLREN: 1 << 24,
  PLLR: 3 << 25,
} as const;
export const RCC_AHB2ENR = { GPIOAEN: 1 << 0 } as const;
export const RCC_APB1ENR1 = { RTCAPBEN: 1 << 10, PWREN: 1 << 28 } as const;
export const RCC_APB2ENR = { SYSCFGEN: 1 << 0 } as const;
export const RCC_CCIPR = { CLK48SEL: 3 << 26 } as const;
export const RCC_CSR = { RMVF: 1 << 23 } as const;

export const PWR = { CR2: 0x04, CR5: 0x80 } as const;
export const PWR_CR1 = { RRSTP: 1 << 4 } as const;
export const PWR_CR2 = { IOSV: 1 << 9 } as const;
export const PWR_CR5 = { R1MODE: 1 << 8 } as const;

export const FLASH_CR = { BKER: 1 << 11 } as const;
export const FLASH_OPTR = { DUALBANK: 1 << 21, DBANK: 1 << 22 } as const;

export const SYSCFG = { MEMRMP: 0x00 } as const;
export const SYSCFG_MEMRMP = { FB_MODE: 1 << 8 } as const;

export const GPIO = { ASCR: 0x2c } as const;

export const ADC = { SMPR1: 0x14, SMPR2: 0x18, SQR1: 0x30 } as const;
export const ADC_CR = { DEEPPWD: 1 << 29 } as const;
export const ADC_SQR1 = { SQ1: 0x1f << 6 } as const;
export const COMMON = { CCR: 0x08 } as const;
export const COMMON_CCR = { CKMODE: 3 << 16 } as const;

// What only the G0 has. Names follow ST's SVD, as in ../../registers.ts.

export const BASE = {
  GPIOA: 0x5000_0000,
  RCC: 0x4002_1000,
  FLASH: 0x4002_2000,
  EXTI: 0x4002_1800,
  SYSCFG: 0x4001_0000,
  TAMP: 0x4000_b000,
} as const;
export const IRQ = { RTC_TAMP: 2, RCC: 4, EXTI0_1: 5, EXTI2_3: 6, EXTI4_15: 7 } as const;

export const RCC = {
  CR: 0x00,
  CFGR: 0x08,
  PLLCFGR: 0x0c,
  CIER: 0x18,
  CICR: 0x20,
  IOPRSTR: 0x24,
  AHBRSTR: 0x28,
  APBRSTR1: 0x2c,
  APBRSTR2: 0x30,
  IOPENR: 0x34,
  AHBENR: 0x38,
  APBENR1: 0x3c,
  APBENR2: 0x40,
  CCIPR: 0x54,
  BDCR: 0x5c,
  CSR: 0x60,
} as const;
export const RCC_CR = { HSION: 1 << 8, HSIRDY: 1 << 10, HSIDIV: 7 << 11 } as const;
export const RCC_CFGR = { SW: 7 << 0, SWS: 7 << 3, PPRE: 7 << 12 } as const;
export const RCC_PLLCFGR = {
  PLLSRC: 3 << 0,
  PLLM: 7 << 4,
  PLLN: 0x7f << 8,
  PLLQEN: 1 << 24,
  PLLQ: 7 << 25,
  PLLREN: 1 << 28,
  PLLR: 0xe000_0000,
} as const;
export const RCC_IOPENR = { IOPAEN: 1 << 0 } as const;
export const RCC_APBENR1 = { RTCAPBEN: 1 << 10, PWREN: 1 << 28 } as const;
export const RCC_APBENR2 = { SYSCFGEN: 1 << 0 } as const;
export const RCC_CCIPR = { RNGSEL: 3 << 26, RNGDIV: 3 << 28 } as const;
export const RCC_CSR = { RMVF: 1 << 23 } as const;

export const FLASH_ACR = {
  LATENCY: 7 << 0,
  PRFTEN: 1 << 8,
  ICEN: 1 << 9,
  ICRST: 1 << 11,
  DBG_SWEN: 1 << 18,
} as const;
export const FLASH_SR = { BSY2: 1 << 17, CFGBSY: 1 << 18 } as const;
export const FLASH_CR = { BKER: 1 << 13 } as const;
export const FLASH_OPTR = { nSWAP_BANK: 1 << 20, DUAL_BANK: 1 << 21 } as const;

export const SYSCFG = { CFGR1: 0x00 } as const;
export const SYSCFG_CFGR1 = { UCPD1_STROBE: 1 << 9, UCPD2_STROBE: 1 << 10 } as const;

export const EXTI = { RTSR1: 0x00, FTSR1: 0x04, RPR1: 0x0c, FPR1: 0x10, EXTICR1: 0x60, IMR1: 0x80 } as const;

export const ADC = { CFGR2: 0x10, SMPR: 0x14, CHSELR: 0x28 } as const;
export const ADC_ISR = { CCRDY: 1 << 13 } as const;
export const ADC_CFGR2 = { CKMODE: 0xc000_0000 } as const;
export const ADC_SMPR = { SMP1: 7 << 0 } as const;

// What only the F1 has. Names follow ST's SVD, as in ../../registers.ts.

export const BASE = {
  AFIO: 0x4001_0000,
  EXTI: 0x4001_0400,
  GPIOA: 0x4001_0800,
  RCC: 0x4002_1000,
  FLASH: 0x4002_2000,
  RTC: 0x4000_2800,
  BKP: 0x4000_6c00,
} as const;
export const IRQ = { RCC: 5, RTCAlarm: 41 } as const;

export const RCC = {
  CR: 0x00,
  CFGR: 0x04,
  CIR: 0x08,
  APB2RSTR: 0x0c,
  APB1RSTR: 0x10,
  AHBENR: 0x14,
  APB2ENR: 0x18,
  APB1ENR: 0x1c,
  BDCR: 0x20,
  CSR: 0x24,
  CFGR2: 0x2c,
} as const;
export const RCC_CFGR = {
  SW: 3 << 0,
  SWS: 3 << 2,
  PPRE1: 7 << 8,
  PPRE2: 7 << 11,
  ADCPRE: 3 << 14,
  PLLSRC: 1 << 16,
  PLLXTPRE: 1 << 17,
  PLLMUL: 0xf << 18,
  OTGFSPRE: 1 << 22,
} as const;
export const RCC_CFGR2 = { PREDIV1: 0xf << 0 } as const;
export const RCC_APB2ENR = { AFIOEN: 1 << 0, IOPAEN: 1 << 2 } as const;
export const RCC_APB1ENR = { BKPEN: 1 << 27, PWREN: 1 << 28 } as const;

export const FLASH = { ACR: 0x00, KEYR: 0x04, SR: 0x0c, CR: 0x10, AR: 0x14 } as const;
export const FLASH_ACR = { LATENCY: 7 << 0, PRFTBE: 1 << 4 } as const;
export const FLASH_SR = { BSY: 1 << 0, PGERR: 1 << 2, WRPRTERR: 1 << 4 } as const;
export const FLASH_CR = { PG: 1 << 0, PER: 1 << 1, STRT: 1 << 6, LOCK: 1 << 7 } as const;

export const GPIO = { CRL: 0x00, CRH: 0x04, IDR: 0x08, ODR: 0x0c, BSRR: 0x10 } as const;

export const AFIO = { MAPR: 0x04, EXTICR1: 0x08 } as const;
export const AFIO_MAPR = {
  SPI1_REMAP: 1 << 0,
  I2C1_REMAP: 1 << 1,
  USART1_REMAP: 1 << 2,
  USART2_REMAP: 1 << 3,
  USART3_REMAP: 3 << 4,
  TIM1_REMAP: 3 << 6,
  TIM2_REMAP: 3 << 8,
  TIM3_REMAP: 3 << 10,
  TIM4_REMAP: 1 << 12,
  CAN_REMAP: 3 << 13,
  SWJ_CFG: 7 << 24,
} as const;

export const ADC = { SR: 0x00, CR2: 0x08, SMPR1: 0x0c, SMPR2: 0x10, SQR3: 0x34, DR: 0x4c } as const;
export const ADC_SR = { EOC: 1 << 1 } as const;
export const ADC_CR2 = {
  ADON: 1 << 0,
  CAL: 1 << 2,
  EXTSEL: 7 << 17,
  EXTTRIG: 1 << 20,
  SWSTART: 1 << 22,
} as const;

export const RTC = {
  CRH: 0x00,
  CRL: 0x04,
  PRLH: 0x08,
  PRLL: 0x0c,
  DIVL: 0x14,
  CNTH: 0x18,
  CNTL: 0x1c,
  ALRH: 0x20,
  ALRL: 0x24,
} as const;
export const RTC_CRH = { ALRIE: 1 << 1 } as const;
export const RTC_CRL = { ALRF: 1 << 1, RSF: 1 << 3, CNF: 1 << 4, RTOFF: 1 << 5 } as const;

export const BKP = { DR1: 0x04, DR2: 0x08 } as const;

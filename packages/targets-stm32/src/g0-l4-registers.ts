// The versions of peripherals that the G0 and the L4 share, and the F4 lacks. Names follow ST's SVD, as in registers.ts.

export const PWR = { CR1: 0x00, SR1: 0x10, SR2: 0x14, SCR: 0x18 } as const;
export const PWR_CR1 = { LPMS: 7 << 0, DBP: 1 << 8, VOS: 3 << 9 } as const;
export const PWR_SR1 = { SBF: 1 << 8 } as const;
export const PWR_SR2 = { VOSF: 1 << 10 } as const;

export const RCC_CIER = { LSERDYIE: 1 << 1 } as const;

export const FLASH = { ACR: 0x00, KEYR: 0x08, SR: 0x10, CR: 0x14, OPTR: 0x20 } as const;
export const FLASH_SR = {
  OPERR: 1 << 1,
  PROGERR: 1 << 3,
  WRPERR: 1 << 4,
  PGAERR: 1 << 5,
  SIZERR: 1 << 6,
  PGSERR: 1 << 7,
  MISERR: 1 << 8,
  FASTERR: 1 << 9,
  BSY: 1 << 16,
} as const;
export const FLASH_CR = {
  PG: 1 << 0,
  PER: 1 << 1,
  PNB: 0xff << 3,
  STRT: 1 << 16,
  LOCK: 0x8000_0000,
} as const;

export const USART = {
  CR1: 0x00,
  CR2: 0x04,
  CR3: 0x08,
  BRR: 0x0c,
  ISR: 0x1c,
  ICR: 0x20,
  RDR: 0x24,
  TDR: 0x28,
} as const;
/** The other bits of CR1, and all of CR2, CR3 and ISR, lie as the F4's do. */
export const USART_CR1 = { UE: 1 << 0 } as const;
export const USART_ICR = { PECF: 1 << 0, FECF: 1 << 1, NCF: 1 << 2, ORECF: 1 << 3 } as const;

export const SPI_CR2 = { DS: 0xf << 8, FRXTH: 1 << 12 } as const;
export const SPI_SR = { FTLVL: 3 << 11 } as const;

export const I2C = {
  CR1: 0x00,
  CR2: 0x04,
  OAR1: 0x08,
  TIMINGR: 0x10,
  ISR: 0x18,
  ICR: 0x1c,
  RXDR: 0x24,
  TXDR: 0x28,
} as const;
export const I2C_CR1 = {
  PE: 1 << 0,
  TXIE: 1 << 1,
  RXIE: 1 << 2,
  ADDRIE: 1 << 3,
  NACKIE: 1 << 4,
  STOPIE: 1 << 5,
  GCEN: 1 << 19,
} as const;
export const I2C_CR2 = {
  SADD: 0x3ff << 0,
  RD_WRN: 1 << 10,
  START: 1 << 13,
  NBYTES: 0xff << 16,
  RELOAD: 1 << 24,
  AUTOEND: 1 << 25,
} as const;
export const I2C_OAR1 = { OA1EN: 1 << 15 } as const;
export const I2C_TIMINGR = {
  SCLL: 0xff << 0,
  SCLH: 0xff << 8,
  SDADEL: 0xf << 16,
  SCLDEL: 0xf << 20,
  PRESC: 0xf000_0000,
} as const;
export const I2C_ISR = {
  TXE: 1 << 0,
  TXIS: 1 << 1,
  RXNE: 1 << 2,
  ADDR: 1 << 3,
  NACKF: 1 << 4,
  STOPF: 1 << 5,
  TC: 1 << 6,
  TCR: 1 << 7,
  ARLO: 1 << 9,
  DIR: 1 << 16,
  ADDCODE: 0x7f << 17,
} as const;
export const I2C_ICR = { ADDRCF: 1 << 3, NACKCF: 1 << 4, STOPCF: 1 << 5 } as const;

export const ADC = { ISR: 0x00, CR: 0x08, DR: 0x40 } as const;
export const ADC_ISR = { ADRDY: 1 << 0, EOC: 1 << 2 } as const;
export const ADC_CR = {
  ADEN: 1 << 0,
  ADDIS: 1 << 1,
  ADSTART: 1 << 2,
  ADVREGEN: 1 << 28,
  ADCAL: 0x8000_0000,
} as const;

/** Where the third version of the RTC differs from the F4's. Its ICSR is the F4's ISR, without the events. */
export const RTC = { SSR: 0x08, CR: 0x18, ALRMAR: 0x40, SR: 0x50, SCR: 0x5c } as const;
export const RTC_SR = { ALRAF: 1 << 0, WUTF: 1 << 2 } as const;
export const TAMP = { BKP0R: 0x100 } as const;

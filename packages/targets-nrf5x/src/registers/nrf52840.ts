// What the nRF52840 adds. The nRF52833 has all of it but QSPI.

export const BASE = { UARTE1: 0x4002_8000, QSPI: 0x4002_9000, PWM3: 0x4002_d000, P1: 0x5000_0300 } as const;

export const UARTE_CONFIG = { STOP_Two: 1 << 4 } as const;
export const GPIOTE_CONFIG = { PORT: 1 << 13 } as const;

export const QSPI = {
  TASKS_ACTIVATE: 0x000,
  TASKS_READSTART: 0x004,
  TASKS_WRITESTART: 0x008,
  TASKS_DEACTIVATE: 0x010,
  EVENTS_READY: 0x100,
  READ_SRC: 0x504,
  READ_DST: 0x508,
  READ_CNT: 0x50c,
  WRITE_DST: 0x510,
  WRITE_SRC: 0x514,
  WRITE_CNT: 0x518,
  PSEL_SCK: 0x524,
  PSEL_CSN: 0x528,
  PSEL_IO0: 0x530,
  PSEL_IO1: 0x534,
  PSEL_IO2: 0x538,
  PSEL_IO3: 0x53c,
  IFCONFIG0: 0x544,
  IFCONFIG1: 0x600,
  CINSTRCONF: 0x634,
  CINSTRDAT0: 0x638,
  CINSTRDAT1: 0x63c,
} as const;
export const QSPI_ENABLE = { ENABLE_Enabled: 1 } as const;
export const QSPI_IFCONFIG0 = {
  READOC: 7,
  READOC_FASTREAD: 0,
  READOC_READ2O: 1,
  READOC_READ2IO: 2,
  READOC_READ4O: 3,
  READOC_READ4IO: 4,
  WRITEOC: 7 << 3,
  WRITEOC_PP: 0,
  WRITEOC_PP2O: 1 << 3,
  WRITEOC_PP4O: 2 << 3,
  WRITEOC_PP4IO: 3 << 3,
  ADDRMODE_32BIT: 1 << 6,
} as const;
export const QSPI_IFCONFIG1 = { SCKDELAY: 0xff, SPIMODE_MODE3: 1 << 25, SCKFREQ: 0xf000_0000 } as const;
export const QSPI_CINSTRCONF = {
  OPCODE: 0xff,
  LENGTH: 0xf << 8,
  LENGTH_1B: 1 << 8,
  LIO2: 1 << 12,
  LIO3: 1 << 13,
  LFEN: 1 << 16,
  LFSTOP: 1 << 17,
} as const;

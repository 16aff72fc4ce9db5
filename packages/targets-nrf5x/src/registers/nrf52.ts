// What the nRF52832 and the nRF52840 add. Where an EasyDMA peripheral has a register of its plain twin, it is
// listed only for the twin.

export const BASE = {
  UICR: 0x1000_1000,
  APPROTECT: 0x4000_0000,
  SAADC: 0x4000_7000,
  TIMER3: 0x4001_a000,
  PWM0: 0x4001_c000,
  PWM1: 0x4002_1000,
  PWM2: 0x4002_2000,
  SPI2: 0x4002_3000,
  RTC2: 0x4002_4000,
} as const;

export const UICR = { PSELRESET0: 0x200, PSELRESET1: 0x204, APPROTECT: 0x208, NFCPINS: 0x20c } as const;
export const UICR_NFCPINS = { PROTECT: 1 } as const;
export const UICR_APPROTECT = { PALL: 0xff, PALL_Enabled: 0, PALL_HwDisabled: 0x5a } as const;
export const APPROTECT = { FORCEPROTECT: 0x550, DISABLE: 0x558 } as const;

export const NVMC = { ICACHECNF: 0x540 } as const;
export const NVMC_ICACHECNF = { CACHEEN: 1 << 0 } as const;

export const CLOCK = { TRACECONFIG: 0x55c } as const;
export const CLOCK_TRACECONFIG = { TRACEMUX_Serial: 1 << 16 } as const;

export const UARTE = {
  EVENTS_ENDRX: 0x110,
  EVENTS_ENDTX: 0x120,
  EVENTS_RXSTARTED: 0x14c,
  EVENTS_TXSTOPPED: 0x158,
  RXD_PTR: 0x534,
  RXD_MAXCNT: 0x538,
  TXD_PTR: 0x544,
  TXD_MAXCNT: 0x548,
} as const;
export const UARTE_ENABLE = { ENABLE_Enabled: 8 } as const;
export const UARTE_SHORTS = { ENDRX_STARTRX: 1 << 5 } as const;

/** The rates at which the UARTE's setting is not the plain UART's. */
export const UARTE_BAUDRATE = {
  BAUDRATE_Baud14400: 0x003a_f000,
  BAUDRATE_Baud28800: 0x0075_c000,
  BAUDRATE_Baud38400: 0x009d_0000,
  BAUDRATE_Baud57600: 0x00eb_0000,
  BAUDRATE_Baud115200: 0x01d6_0000,
  BAUDRATE_Baud230400: 0x03b0_0000,
  BAUDRATE_Baud460800: 0x0740_0000,
  BAUDRATE_Baud921600: 0x0f00_0000,
} as const;

export const SPIM = {
  TASKS_START: 0x010,
  TASKS_STOP: 0x014,
  EVENTS_STOPPED: 0x104,
  EVENTS_END: 0x118,
  RXD_PTR: 0x534,
  RXD_MAXCNT: 0x538,
  TXD_PTR: 0x544,
  TXD_MAXCNT: 0x548,
  ORC: 0x5c0,
} as const;
export const SPIM_ENABLE = { ENABLE_Enabled: 7 } as const;

export const TWIM = { RXD_PTR: 0x534, RXD_MAXCNT: 0x538, TXD_PTR: 0x544, TXD_MAXCNT: 0x548 } as const;
export const TWIM_ENABLE = { ENABLE_Enabled: 6 } as const;
export const TWIM_SHORTS = { LASTTX_STARTRX: 1 << 7, LASTTX_STOP: 1 << 9, LASTRX_STOP: 1 << 12 } as const;
export const TWIM_FREQUENCY = { FREQUENCY_K400: 0x0640_0000 } as const;

export const TWIS = {
  TASKS_STOP: 0x014,
  TASKS_PREPARERX: 0x030,
  TASKS_PREPARETX: 0x034,
  EVENTS_STOPPED: 0x104,
  EVENTS_WRITE: 0x164,
  EVENTS_READ: 0x168,
  MATCH: 0x4d4,
  PSEL_SCL: 0x508,
  PSEL_SDA: 0x50c,
  RXD_PTR: 0x534,
  RXD_MAXCNT: 0x538,
  RXD_AMOUNT: 0x53c,
  TXD_PTR: 0x544,
  TXD_MAXCNT: 0x548,
  TXD_AMOUNT: 0x54c,
  ADDRESS0: 0x588,
  ADDRESS1: 0x58c,
  CONFIG: 0x594,
  ORC: 0x5c0,
} as const;
export const TWIS_ENABLE = { ENABLE_Enabled: 9 } as const;
export const TWIS_CONFIG = { ADDRESS0: 1 << 0, ADDRESS1: 1 << 1 } as const;

export const SAADC = {
  TASKS_START: 0x000,
  TASKS_SAMPLE: 0x004,
  TASKS_STOP: 0x008,
  EVENTS_STARTED: 0x100,
  EVENTS_END: 0x104,
  EVENTS_STOPPED: 0x114,
  CH0_PSELP: 0x510,
  CH0_CONFIG: 0x518,
  RESOLUTION: 0x5f0,
  RESULT_PTR: 0x62c,
  RESULT_MAXCNT: 0x630,
} as const;
export const SAADC_ENABLE = { ENABLE_Enabled: 1 } as const;
export const SAADC_CH0_PSELP = { PSELP_NC: 0, PSELP_AnalogInput0: 1 } as const;
export const SAADC_CH0_CONFIG = { GAIN_Gain1_6: 0, REFSEL_Internal: 0, TACQ_10us: 2 << 16 } as const;
export const SAADC_RESOLUTION = { VAL_12bit: 2 } as const;

export const PWM = {
  TASKS_STOP: 0x004,
  TASKS_SEQSTART0: 0x008,
  EVENTS_STOPPED: 0x104,
  EVENTS_PWMPERIODEND: 0x118,
  COUNTERTOP: 0x508,
  PRESCALER: 0x50c,
  SEQ0_PTR: 0x520,
  SEQ0_CNT: 0x524,
  SEQ0_REFRESH: 0x528,
  PSEL_OUT0: 0x560,
} as const;
export const PWM_ENABLE = { ENABLE_Enabled: 1 } as const;
export const PWM_COUNTERTOP = { COUNTERTOP: 0x7fff } as const;
export const PWM_PRESCALER = { PRESCALER: 7, PRESCALER_DIV_128: 7 } as const;

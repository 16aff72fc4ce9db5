// Names follow Nordic's SVD. A table named after a peripheral holds offsets, and one named after a register
// holds field values, shifted into place.

export const BASE = {
  CLOCK: 0x4000_0000,
  UART0: 0x4000_2000,
  TIMER0: 0x4000_8000,
  GPIO: 0x5000_0000,
} as const;
export const IRQ = { UART0: 2, TIMER0: 8 } as const;

export const CLOCK = { TASKS_HFCLKSTART: 0x000, EVENTS_HFCLKSTARTED: 0x100 } as const;

export const GPIO = { OUTSET: 0x508, OUTCLR: 0x50c, IN: 0x510, PIN_CNF0: 0x700 } as const;
export const GPIO_PIN_CNF = {
  DIR_Output: 1 << 0,
  INPUT_Disconnect: 1 << 1,
  PULL_Pulldown: 1 << 2,
  PULL_Pullup: 3 << 2,
  DRIVE_S0D1: 6 << 8,
} as const;

export const TIMER = {
  TASKS_START: 0x000,
  TASKS_CAPTURE1: 0x044,
  EVENTS_COMPARE0: 0x140,
  INTENSET: 0x304,
  INTENCLR: 0x308,
  MODE: 0x504,
  BITMODE: 0x508,
  PRESCALER: 0x510,
  CC0: 0x540,
  CC1: 0x544,
} as const;
export const TIMER_INTEN = { COMPARE0: 1 << 16 } as const;
export const TIMER_MODE = { MODE_Timer: 0 } as const;
export const TIMER_BITMODE = { BITMODE_32Bit: 3 } as const;

export const UART = {
  TASKS_STARTRX: 0x000,
  TASKS_STARTTX: 0x008,
  EVENTS_RXDRDY: 0x108,
  EVENTS_TXDRDY: 0x11c,
  INTENSET: 0x304,
  INTENCLR: 0x308,
  ENABLE: 0x500,
  PSELTXD: 0x50c,
  PSELRXD: 0x514,
  RXD: 0x518,
  TXD: 0x51c,
  BAUDRATE: 0x524,
} as const;
export const UART_INTEN = { RXDRDY: 1 << 2, TXDRDY: 1 << 7 } as const;
export const UART_ENABLE = { ENABLE_Enabled: 4 } as const;

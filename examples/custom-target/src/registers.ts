import type { Bus } from "@solder-os/hal";

export const SYSCTL = { RCC: 0x400f_e060, RCGC1: 0x400f_e104, RCGC2: 0x400f_e108 } as const;
export const SYSCTL_RCC = { USESYSDIV: 1 << 22, SYSDIV: 0xf << 23 } as const;
export const SYSDIV_SHIFT = 23;
export const SYSCTL_RCGC1 = { UART0: 1 << 0, TIMER0: 1 << 16 } as const;

export const GPIO = { DIR: 0x400, AFSEL: 0x420, ODR: 0x50c, PUR: 0x510, PDR: 0x514, DEN: 0x51c } as const;

export const UART = {
  DR: 0x00,
  RSR: 0x04,
  FR: 0x18,
  IBRD: 0x24,
  FBRD: 0x28,
  LCRH: 0x2c,
  CTL: 0x30,
  IM: 0x38,
  ICR: 0x44,
} as const;
export const UART_RSR = { OE: 1 << 3 } as const;
export const UART_FR = { BUSY: 1 << 3, RXFE: 1 << 4, TXFF: 1 << 5 } as const;
export const UART_LCRH = { PEN: 1 << 1, EPS: 1 << 2, STP2: 1 << 3, WLEN_8: 3 << 5 } as const;
export const UART_CTL = { UARTEN: 1 << 0, TXE: 1 << 8, RXE: 1 << 9 } as const;
/** The bits of IM and ICR. */
export const UART_INTERRUPT = { RX: 1 << 4, TX: 1 << 5 } as const;

export const TIMER0 = {
  CFG: 0x4003_0000,
  TAMR: 0x4003_0004,
  CTL: 0x4003_000c,
  IMR: 0x4003_0018,
  MIS: 0x4003_0020,
  ICR: 0x4003_0024,
  TAILR: 0x4003_0028,
} as const;
export const TIMER_CFG = { WIDTH_32: 0 } as const;
export const TIMER_TAMR = { ONE_SHOT: 1 } as const;
export const TIMER_CTL = { TAEN: 1 << 0 } as const;
/** The bits of IMR, MIS and ICR. */
export const TIMER_INTERRUPT = { TATO: 1 << 0 } as const;
export const TIMER0A_INTERRUPT = 19;

/** Sets or clears the bits of a mask, and keeps the register's others. */
export function writeBits(bus: Bus, address: number, mask: number, set: boolean): void {
  const value = bus.read32(address);
  bus.write32(address, set ? value | mask : value & ~mask);
}

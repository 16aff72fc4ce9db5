// The bxCAN and the DAC, which are the same in each family that has them. Names follow ST's SVD, as in registers.ts.

export const CAN = {
  MCR: 0x00,
  MSR: 0x04,
  TSR: 0x08,
  RF0R: 0x0c,
  IER: 0x14,
  ESR: 0x18,
  BTR: 0x1c,
  TI0R: 0x180,
  TDT0R: 0x184,
  TDL0R: 0x188,
  TDH0R: 0x18c,
  RI0R: 0x1b0,
  RDT0R: 0x1b4,
  RDL0R: 0x1b8,
  RDH0R: 0x1bc,
  FMR: 0x200,
  FS1R: 0x20c,
  FA1R: 0x21c,
  F0R1: 0x240,
  F0R2: 0x244,
} as const;
export const CAN_MCR = { INRQ: 1 << 0, SLEEP: 1 << 1, TXFP: 1 << 2, RFLM: 1 << 3, ABOM: 1 << 6 } as const;
export const CAN_MSR = { INAK: 1 << 0, SLAK: 1 << 1 } as const;
export const CAN_TSR = { RQCP0: 1 << 0, ABRQ0: 1 << 7, TME0: 1 << 26 } as const;
export const CAN_RF0R = { FMP0: 3 << 0, FOVR0: 1 << 4, RFOM0: 1 << 5 } as const;
export const CAN_IER = { TMEIE: 1 << 0, FMPIE0: 1 << 1 } as const;
export const CAN_ESR = { EPVF: 1 << 1, BOFF: 1 << 2, TEC: 0xff << 16, REC: 0xff00_0000 } as const;
export const CAN_BTR = {
  BRP: 0x3ff << 0,
  TS1: 0xf << 16,
  TS2: 7 << 20,
  SJW: 3 << 24,
  LBKM: 1 << 30,
  SILM: 0x8000_0000,
} as const;
export const CAN_TI0R = { TXRQ: 1 << 0, RTR: 1 << 1, IDE: 1 << 2 } as const;
export const CAN_TDT0R = { DLC: 0xf << 0 } as const;
export const CAN_FMR = { FINIT: 1 << 0 } as const;

export const DAC = { CR: 0x00, DHR12L1: 0x0c, DHR12L2: 0x18 } as const;
export const DAC_CR = { EN1: 1 << 0, EN2: 1 << 16 } as const;

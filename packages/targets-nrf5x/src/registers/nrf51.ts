// What only the nRF51 has.

export const BASE = { ADC: 0x4000_7000 } as const;

export const ADC = { TASKS_START: 0x000, EVENTS_END: 0x100, CONFIG: 0x504, RESULT: 0x508 } as const;
export const ADC_ENABLE = { ENABLE_Enabled: 1 } as const;
export const ADC_CONFIG = {
  RES_10bit: 2,
  INPSEL_AnalogInputOneThirdPrescaling: 2 << 2,
  REFSEL_VBG: 0,
  PSEL: 0xff << 8,
  PSEL_AnalogInput0: 1 << 8,
} as const;

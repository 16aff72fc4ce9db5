// The system control space, which the ARMv6-M and ARMv7-M architectures fix for every chip.

/** Each is the first of an array of words, with one bit for each interrupt. */
export const NVIC = { ISER: 0xe000_e100, ICER: 0xe000_e180, ISPR: 0xe000_e200 } as const;

export const SYST = { CSR: 0xe000_e010, RVR: 0xe000_e014, CVR: 0xe000_e018 } as const;
export const SYST_CSR = { ENABLE: 1 << 0, TICKINT: 1 << 1 } as const;

export const SCB = { ICSR: 0xe000_ed04 } as const;
export const SCB_ICSR = { PENDSTCLR: 1 << 25 } as const;

export const SYSTICK_INTERRUPT = -1;

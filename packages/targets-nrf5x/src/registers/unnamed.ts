// Registers and values that Nordic's workarounds for anomalies use, and that its manuals and SVDs do not name.

export const FICR_BASE = 0x1000_0000;
export const FICR = { PART: 0x130, REVISION: 0x134, RC_TRIM: 0x244, RAM_TRIM: 0x258 } as const;
export const FICR_PART = { nRF52832: 6, nRF52833: 13, nRF52840: 8 } as const;

/** In the block of CLOCK and POWER. */
export const CLOCK = { RC_TRIM: 0x53c, CALIBRATION_MODE: 0xc34, RAM_TRIM: 0xee4 } as const;

/** The nRF51's anomaly 73. */
export const TIMER = { KEEP_EVENTS: 0xc0c } as const;
/** Anomaly 89. */
export const SPI = { POWER: 0xffc } as const;
/** Anomaly 122. */
export const QSPI = { POWER_DOWN: 0x054 } as const;
/** Anomaly 219. */
export const TWIM_FREQUENCY = { FREQUENCY_K390: 0x0620_0000 } as const;

// The radio of the nRF52833 and the nRF52840, as far as IEEE 802.15.4 needs it, and what its driver uses besides.

export const BASE = { RADIO: 0x4000_1000, TIMER4: 0x4001_b000 } as const;

export const FICR = { DEVICEID0: 0x060, DEVICEID1: 0x064 } as const;

export const RADIO = {
  TASKS_TXEN: 0x000,
  TASKS_RXEN: 0x004,
  TASKS_DISABLE: 0x010,
  EVENTS_ADDRESS: 0x104,
  EVENTS_DISABLED: 0x110,
  EVENTS_CCABUSY: 0x148,
  CRCSTATUS: 0x400,
  PACKETPTR: 0x504,
  FREQUENCY: 0x508,
  TXPOWER: 0x50c,
  MODE: 0x510,
  PCNF0: 0x514,
  PCNF1: 0x518,
  CRCCNF: 0x534,
  CRCPOLY: 0x538,
  RSSISAMPLE: 0x548,
  MODECNF0: 0x650,
  CCACTRL: 0x66c,
  POWER: 0xffc,
} as const;

export const RADIO_SHORTS = {
  END_DISABLE: 1 << 1,
  ADDRESS_RSSISTART: 1 << 4,
  RXREADY_CCASTART: 1 << 11,
  CCAIDLE_TXEN: 1 << 12,
  CCABUSY_DISABLE: 1 << 13,
  TXREADY_START: 1 << 18,
  RXREADY_START: 1 << 19,
  PHYEND_DISABLE: 1 << 20,
} as const;
export const RADIO_MODE = { MODE_Ieee802154_250Kbit: 15 } as const;
export const RADIO_PCNF0 = { PLEN_32bitZero: 2 << 24, CRCINC_Include: 1 << 26 } as const;
export const RADIO_CRCCNF = { LEN_Two: 2, SKIPADDR_Ieee802154: 2 << 8 } as const;
export const RADIO_MODECNF0 = { RU_Fast: 1, DTX_Center: 2 << 8 } as const;
export const RADIO_CCACTRL = { CCAMODE_EdMode: 0, CCAEDTHRES: 0xff << 8 } as const;

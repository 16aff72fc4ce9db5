// What compression and decompression share: the fields of RFC 6282, sections 3.1 and 4.

export const Iphc = {
  dispatchMask: 0xe000,
  dispatch: 0x6000,
  trafficShift: 11,
  nextIsCompressed: 0x0400,
  hopLimitShift: 8,
  hasContextIds: 0x0080,
  sourceShift: 4,
  isMulticast: 0x0008,
} as const;

/** The bits of a unicast address's form. The low two are its mode. */
export const Form = { whole: 0, last64: 1, last16: 2, elided: 3, modeMask: 3, usesContext: 4 } as const;
export const Traffic = { whole: 0, withoutDscp: 1, withoutFlow: 2, elided: 3 } as const;
/** By their codes. The first stands for one that is carried inline. */
export const HOP_LIMITS = [0, 1, 64, 255];
/** By the mode of a multicast address: how many of its last bytes are carried. */
export const GROUP_TAILS = [16, 5, 3, 1];

export const Nhc = {
  extensionMask: 0xf0,
  extension: 0xe0,
  nextIsCompressed: 1,
  udpMask: 0xf8,
  udp: 0xf0,
  lacksChecksum: 4,
} as const;
export const Ports = { whole: 0, shortDestination: 1, shortSource: 2, nibbles: 3 } as const;
export const PORT_BYTE_BASE = 0xf000;
export const PORT_NIBBLE_BASE = 0xf0b0;

import type { CrcAlgorithm } from "@solder-os/hal";

/** SD and MMC commands. */
export const CRC7_MMC: CrcAlgorithm = {
  width: 7,
  polynomial: 0x09,
  initial: 0,
  reflectIn: false,
  reflectOut: false,
  finalXor: 0,
};

/** SMBus packets. */
export const CRC8_SMBUS: CrcAlgorithm = {
  width: 8,
  polynomial: 0x07,
  initial: 0,
  reflectIn: false,
  reflectOut: false,
  finalXor: 0,
};

/** 1-Wire. */
export const CRC8_MAXIM: CrcAlgorithm = {
  width: 8,
  polynomial: 0x31,
  initial: 0,
  reflectIn: true,
  reflectOut: true,
  finalXor: 0,
};

/** Mbed's POLY_16BIT_IBM. */
export const CRC16_ARC: CrcAlgorithm = {
  width: 16,
  polynomial: 0x8005,
  initial: 0,
  reflectIn: true,
  reflectOut: true,
  finalXor: 0,
};

/** Modbus RTU. */
export const CRC16_MODBUS: CrcAlgorithm = {
  width: 16,
  polynomial: 0x8005,
  initial: 0xffff,
  reflectIn: true,
  reflectOut: true,
  finalXor: 0,
};

/** Also called CRC-16/IBM-3740; Mbed's POLY_16BIT_CCITT. */
export const CRC16_CCITT_FALSE: CrcAlgorithm = {
  width: 16,
  polynomial: 0x1021,
  initial: 0xffff,
  reflectIn: false,
  reflectOut: false,
  finalXor: 0,
};

/** XMODEM, and SD data blocks. */
export const CRC16_XMODEM: CrcAlgorithm = {
  width: 16,
  polynomial: 0x1021,
  initial: 0,
  reflectIn: false,
  reflectOut: false,
  finalXor: 0,
};

/** HDLC and PPP. */
export const CRC16_X25: CrcAlgorithm = {
  width: 16,
  polynomial: 0x1021,
  initial: 0xffff,
  reflectIn: true,
  reflectOut: true,
  finalXor: 0xffff,
};

/** Ethernet, zlib and PNG. */
export const CRC32: CrcAlgorithm = {
  width: 32,
  polynomial: 0x04c1_1db7,
  initial: 0xffff_ffff,
  reflectIn: true,
  reflectOut: true,
  finalXor: 0xffff_ffff,
};

/** Castagnoli's, in iSCSI and ext4. */
export const CRC32C: CrcAlgorithm = {
  width: 32,
  polynomial: 0x1edc_6f41,
  initial: 0xffff_ffff,
  reflectIn: true,
  reflectOut: true,
  finalXor: 0xffff_ffff,
};

/** MPEG-2 streams. */
export const CRC32_MPEG2: CrcAlgorithm = {
  width: 32,
  polynomial: 0x04c1_1db7,
  initial: 0xffff_ffff,
  reflectIn: false,
  reflectOut: false,
  finalXor: 0,
};

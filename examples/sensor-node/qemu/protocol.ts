// What the firmware asks of the host, on QEMU's third serial port. Numbers are big-endian.
//
//   Request: operation (1 byte), two arguments (4 each), a length (2), and that many bytes
//   Reply:   a result (4 bytes, signed), and as many bytes as the operation gives

export const Operation = {
  /**
   * Takes the ticker's count to wake at, and how many bytes the console and the modem have been sent. Gives whether
   * the watched pin has had its edge, then the ticker's count, and how many bytes the modem has sent (4 each).
   */
  sleep: 0,
  /** Takes an address, a length to read, and the bytes to write. Gives a `Status`, and the bytes read. */
  i2cTransfer: 1,
  /** Takes whether to watch rising edges, and falling ones. */
  watchPin: 2,
  /** Gives the level. */
  readPin: 3,
  /** Takes an address and a length. Gives a `Status`, and the bytes. */
  readFlash: 4,
  /** Takes an address, and the bytes. Gives a `Status`. */
  programFlash: 5,
  /** Takes an address. Gives a `Status`. */
  eraseFlash: 6,
  /** Takes nothing, and a length. Gives a `Status`, and the bytes. */
  random: 7,
} as const;

export const REQUEST_HEADER_SIZE = 11;

/** As on an nRF52. */
export const FLASH = { size: 256 * 1024, eraseSize: 4096, programSize: 4 } as const;

/** What a port returns in place of throwing. Failures are negated POSIX error numbers, as in Mbed. */
export const Status = {
  ok: 0,
  /** EIO: the device refused data, or the hardware failed. */
  ioError: -5,
  /** ENXIO: nothing answered at that address. */
  noDevice: -6,
  /** EBADF */
  closed: -9,
  /** EAGAIN */
  wouldBlock: -11,
  /** EBUSY */
  busy: -16,
  /** EINVAL: no chip could do this. */
  invalidArgument: -22,
  /** EPIPE: the other end has gone. */
  hungUp: -32,
  /** EOVERFLOW: data was lost. */
  overrun: -75,
  /** EOPNOTSUPP: this chip cannot do this. */
  unsupported: -95,
  /** ETIMEDOUT */
  timedOut: -110,
} as const;

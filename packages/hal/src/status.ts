/** What a port returns in place of throwing. Failures are negated POSIX error numbers, as in Mbed. */
export const Status = {
  ok: 0,
  /** EAGAIN */
  wouldBlock: -11,
  /** EINVAL */
  invalidArgument: -22,
} as const;

/** What a port returns in place of throwing. Failures are Mbed's `nfc_err_t` numbers, negated. */
export const NfcStatus = {
  ok: 0,
  notFound: -3,
  unsupported: -4,
  invalidArgument: -5,
  noSpace: -6,
  timedOut: -7,
  /** The other end broke the protocol, or refused a command. */
  protocol: -14,
  busy: -15,
  /** The chip is missing, or failed. */
  controller: -16,
} as const;

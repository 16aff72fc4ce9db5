/** What a stack returns in place of throwing. The numbers are those of Mbed's `NSAPI_ERROR_` constants. */
export const NetStatus = {
  ok: 0,
  wouldBlock: -3001,
  unsupported: -3002,
  parameter: -3003,
  /** The interface is down, the socket is not connected, or the peer refused. */
  noConnection: -3004,
  /** The socket is closed, or the stack has no more. */
  noSocket: -3005,
  noAddress: -3006,
  noMemory: -3007,
  noSsid: -3008,
  dnsFailure: -3009,
  dhcpFailure: -3010,
  /** A wrong password, or a certificate that is not trusted. */
  authFailure: -3011,
  deviceError: -3012,
  inProgress: -3013,
  already: -3014,
  isConnected: -3015,
  connectionLost: -3016,
  connectionTimeout: -3017,
  addressInUse: -3018,
  timeout: -3019,
  busy: -3020,
} as const;

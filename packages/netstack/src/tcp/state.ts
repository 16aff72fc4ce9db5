/** RFC 9293, section 3.3.2. LISTEN belongs to a socket, and takes no connection. */
export const State = {
  closed: 0,
  synSent: 1,
  synReceived: 2,
  established: 3,
  closeWait: 4,
  finWait1: 5,
  finWait2: 6,
  closing: 7,
  lastAck: 8,
  timeWait: 9,
} as const;
